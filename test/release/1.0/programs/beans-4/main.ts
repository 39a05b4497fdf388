import { Alternative, Bootstrap } from 'sinter';

class Gateway {
  charge() {
    return 'charged';
  }
}

@Alternative()
class Sandbox extends Gateway {
  override charge() {
    return 'pretended';
  }
}

const application = new Bootstrap().beanClasses(Gateway, Sandbox);
await using live = await application.initialize();
await using rehearsal = await application.copy().alternatives(Sandbox).initialize();
console.log(live.get(Gateway).charge(), rehearsal.get(Gateway).charge());

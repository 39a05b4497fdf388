import { annotate, Bootstrap, Emitter, Inject, Observes, PreDestroy, RequestScoped, Singleton } from 'sinter';
import { ballast } from './ballast.js';

const counts = { created: 0, destroyed: 0, heard: 0 };

class Hub {
  hear() {
    counts.heard++;
  }
}
class Cursor {
  release() {}
}
class Draft {
  data = ballast(20_000);
  touch() {}
}
class Window {
  data = ballast(20_000);
  id = ++counts.created;
  constructor(hub, cursor, draft, opened) {
    draft.touch();
    opened.fire(new Date());
  }
  release() {
    counts.destroyed++;
  }
}
annotate(Hub, [Singleton()], { hear: [Observes(Date)] });
annotate(Cursor, [], { release: [PreDestroy()] });
annotate(Draft, [RequestScoped()]);
annotate(Window, [Inject(Hub, Cursor, Draft, Emitter.of(Date))], { release: [PreDestroy()] });

const parent = await new Bootstrap().beanClasses(Hub, Cursor).initialize();
// One long request, as that of a connection may be, must not hold on to the children either.
await parent.runInRequest(async () => {
  for (let round = 0; round < 10_000; round++) {
    const child = await new Bootstrap().parent(parent).beanClasses(Window, Draft).initialize();
    await child.destroy(child.get(Window));
    await child.close();
  }
});
await parent.close();
console.log(JSON.stringify(counts));

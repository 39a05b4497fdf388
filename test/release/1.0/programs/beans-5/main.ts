import { AutoClose, Bootstrap, Eager, Singleton, stereotype } from 'sinter';

const Daemon = stereotype('Daemon', Singleton(), Eager(), AutoClose());

@Daemon()
class Sweeper {
  readonly #timer = setInterval(() => console.log('sweeping'), 60_000);
  close() {
    clearInterval(this.#timer);
    console.log('stopped');
  }
}

const container = await new Bootstrap().beanClasses(Sweeper).initialize();
await container.close();

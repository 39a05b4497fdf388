import { Bootstrap, PreDestroy, scope } from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';
import type { BeanStore, Context, ContextHost } from 'sinter/spi';

const LevelScoped = scope('LevelScoped', { normal: true });

class Levels implements Context {
  readonly scope = LevelScoped;
  #host!: ContextHost;
  #store: BeanStore | undefined;

  attach(host: ContextHost) {
    this.#host = host;
  }
  current() {
    return this.#store;
  }
  async next() {
    await this.#store?.end();
    this.#store = this.#host.createStore();
  }
  async close() {
    await this.#store?.end();
  }
}

@LevelScoped()
class Score {
  points = 0;
  @PreDestroy() report() {
    console.log('level ended with', this.points);
  }
}

const levels = new Levels();
await using container = await new Bootstrap()
  .beanClasses(Score)
  .observe(AfterBeanDiscovery, (event) => event.addContext(levels))
  .initialize();

const score = container.get(Score);
for (const points of [10, 25]) {
  await levels.next();
  score.points += points;
}

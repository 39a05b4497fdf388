import { Dependent, type Container } from 'sinter';
import { test } from 'uvu';

/** More than the 200 uses after which a bean or an event is compiled. */
export const HOT = 205;

/** One of the ways in which the container makes a bean. They must all behave alike. */
export class Path {
  constructor(
    readonly method: 'get' | 'getAsync',
    readonly hot: boolean,
  ) {}

  /** Looks a bean up in a container, an `Instance` or a handle. */
  async get(source: any, ...type: unknown[]): Promise<any> {
    return source[this.method](...type);
  }

  /** Does the work once on a cold path, and so often on a hot one that the last rounds run compiled. */
  async repeat(work: () => unknown): Promise<void> {
    for (let round = this.hot ? HOT : 1; round > 0; round--) await work();
  }

  /** Does nothing on a cold path. On a hot one, it makes and destroys these beans until they are compiled. */
  async warm(container: Container, ...types: any[]): Promise<void> {
    if (!this.hot) return;
    await this.repeat(async () => {
      for (const type of types) {
        const handle = container.select(type).handle();
        container.beanManager.unwrap(await this.get(handle));
        const { scope } = handle.bean;
        await (scope === Dependent ? handle.destroy() : container.beanManager.getContext(scope).destroy(handle.bean));
      }
    });
  }

  toString(): string {
    return `${this.hot ? 'hot' : 'cold'} ${this.method}`;
  }
}

export const paths = [false, true].flatMap((hot) => [new Path('get', hot), new Path('getAsync', hot)]);

/** Registers a test for each path. */
export function onEachPath(title: string, check: (path: Path) => Promise<void>): void {
  for (const path of paths) test(`${title} (${path.toString()})`, () => promptly(check(path)));
}

/** Turns a hang into a failure. The limit is far beyond what a busy machine needs. */
export async function promptly<T>(work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise<never>((_, reject) => (timer = setTimeout(reject, 8000, new Error('it hangs'))));
  try {
    return await Promise.race([work, limit]);
  } finally {
    clearTimeout(timer);
  }
}

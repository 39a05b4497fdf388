import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const CLASSES = 'class Clock {} class Greeter { constructor(clock) { this.clock = clock; } }';

/** The smallest application of each container: one singleton that takes another. */
const applications = {
  sinter: `import { annotate, Bootstrap, Inject, Singleton } from 'sinter';
    const classes = [annotate(Clock, [Singleton()]), annotate(Greeter, [Singleton(), Inject(Clock)])];
    const greeter = (await new Bootstrap().beanClasses(...classes).initialize()).get(Greeter);`,
  inferdi: `import { Container } from '@inferdi/inferdi';
    const container = new Container().registerClass('clock', Clock, []).registerClass('greeter', Greeter, ['clock']);
    const greeter = container.get('greeter');`,
  tsyringe: `import 'reflect-metadata';
    import { container, singleton } from 'tsyringe';
    Reflect.defineMetadata('design:paramtypes', [Clock], Greeter);
    for (const Class of [Clock, Greeter]) singleton()(Class);
    const greeter = container.resolve(Greeter);`,
  inversify: `import { Container } from 'inversify';
    const container = new Container();
    container.bind(Clock).toResolvedValue(() => new Clock()).inSingletonScope();
    container.bind(Greeter).toResolvedValue((clock) => new Greeter(clock), [Clock]).inSingletonScope();
    const greeter = container.get(Greeter);`,
};

/** An application with its dependencies, as one minified and gzipped browser bundle. */
export async function bundle({ contender }) {
  const { outputFiles } = await build({
    stdin: {
      contents: `${CLASSES} ${applications[contender]} export const works = greeter.clock instanceof Clock;`,
      resolveDir: fileURLToPath(new URL(contender === 'sinter' ? '..' : '../peers', import.meta.url)),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    write: false,
  });
  const [{ contents }] = outputFiles;
  const url = `data:text/javascript;base64,${Buffer.from(contents).toString('base64')}`;
  return { run: () => gzipSync(contents, { level: 9 }), check: async () => assert.ok((await import(url)).works) };
}

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'uvu';
import { installPacked, root, type Project } from '../support/packed.js';

const polyfills = [
  'reflect-metadata-0.1',
  'reflect-metadata',
  '@abraham/reflection',
  'core-js/proposals/reflect-metadata.js',
];

/** A class with emitted types, in a module that may load before Sinter does, and data of the application's own. */
const described = (name: string) => `
  const Marked = (_target: object) => {};
  export class Clock {}
  @Marked export class ${name} { constructor(readonly clock: Clock) {} }
  Reflect.defineMetadata('owner', '${name}', ${name});`;

const usesPolyfill = (...imports: string[]) => `${imports.join('\n')}
  import * as late from './late.js';
  const container = await new Bootstrap().beanClasses(early.Clock, early.Early, late.Clock, late.Late).initialize();
  console.log(container.get(early.Early).clock instanceof early.Clock, container.get(late.Late).clock instanceof late.Clock,
    Reflect.getMetadata('owner', late.Late));`;
const sinter = `import { Bootstrap } from 'sinter';`;
const early = `import * as early from './early.js';`;

const vocabulary = `
  import * as S from 'sinter';
  const log: unknown[] = [];
  const Logged = S.interceptorBinding('Logged');
  @S.Interceptor() @Logged() @S.Priority(1) class Logger {
    @S.AroundInvoke() around(call: S.InvocationContext) { log.push(String(call.method) + (call.async ? ' async' : '')); return call.proceed(); }
  }`;

const binders = {
  'autobind-decorator': [`import { boundMethod as bind } from 'autobind-decorator';`, ''],
  'autobind-decorator on the class': [
    `import { boundClass } from 'autobind-decorator'; const bind = () => {};`,
    '@boundClass',
  ],
  'core-decorators': [`import decorators from 'core-decorators'; const bind = decorators.autobind;`, ''],
  'bind-decorator': [`import { bind } from 'bind-decorator';`, ''],
};

const autobound = ([imports, onClass]: string[]) => `${imports} ${vocabulary}
  ${onClass} @Logged() @S.ApplicationScoped() class Service {
    #name = 'mine';
    @bind @S.PostConstruct() start() { log.push('started'); }
    @S.Observes(String) @bind hear(text: string) { log.push(text); }
    @bind async work() { return this.#name; }
  }
  const container = await new S.Bootstrap().beanClasses(Logger, Service).initialize();
  const { work } = container.get(Service);
  log.push(await work());
  container.emitter(String).fire('heard');
  console.log(log.join());`;

// Without a DSN, Sentry has no transport and sends nothing.
const traced = `import * as Sentry from '@sentry/nestjs'; ${vocabulary}
  Sentry.init({ dsn: '', spotlight: false, tracesSampleRate: 1, defaultIntegrations: false });
  const spans: unknown[] = [];
  const inSpan = () => spans.push(Sentry.getActiveSpan() !== undefined);
  @S.Singleton() @S.Eager() class Service {
    @Sentry.SentryTraced() @S.PostConstruct() @S.Async() async connect() { inSpan(); await null; log.push('connected'); }
    @S.PostConstruct() @S.Async() @Sentry.SentryTraced() async migrate() { inSpan(); await null; log.push('migrated'); }
    @Sentry.SentryTraced() @Logged() @S.Async() async above() { inSpan(); }
    @Logged() @S.Async() @Sentry.SentryTraced() async below() { inSpan(); }
    @Sentry.SentryTraced() @S.Observes() hear(text: string) { inSpan(); log.push(text); }
  }
  const container = await new S.Bootstrap().beanClasses(Logger, Service).initialize();
  await container.get(Service).above();
  await container.get(Service).below();
  container.emitter(String).fire('heard');
  console.log(log.join(), spans.join(), Sentry.getClient()?.getTransport());`;

let project: Project;
const run = async (name: string) => (await project.succeed(process.execPath, [`${name}.js`])).trim();

test.before(async () => {
  project = await installPacked(
    '--ignore-scripts',
    'reflect-metadata-0.1@npm:reflect-metadata@0.1',
    'reflect-metadata@0.2',
    '@abraham/reflection@0.13',
    'core-js@3',
    'autobind-decorator@2',
    'core-decorators@0.20',
    'bind-decorator@1',
    '@sentry/nestjs@11.21.0',
    '@nestjs/common@11.2.14',
    '@nestjs/core@11.2.14',
  );
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    noCheck: true,
  };
  project.write({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'early.ts': described('Early'),
    'late.ts': described('Late'),
    'traced.ts': traced,
  });
  polyfills.forEach((polyfill, index) =>
    project.write({
      [`before-${index}.ts`]: `${usesPolyfill(`import '${polyfill}';`, early, sinter)}
        console.log(Reflect.getMetadata('owner', early.Early), Reflect.hasOwnMetadata('owner', early.Early));`,
      [`after-${index}.ts`]: usesPolyfill(sinter, early, `import '${polyfill}';`),
    }),
  );
  Object.values(binders).forEach((binder, index) => project.write({ [`bound-${index}.ts`]: autobound(binder) }));
  await project.succeed(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')]);
});

polyfills.forEach((polyfill, index) => {
  test(`${polyfill} keeps its data when it is loaded before Sinter`, async () => {
    assert.equal(await run(`before-${index}`), 'true true Late\nEarly true');
  });
  test(`${polyfill} works, and no emitted type is lost, when it is loaded after Sinter`, async () => {
    assert.equal(await run(`after-${index}`), 'true true Late');
  });
});

Object.keys(binders).forEach((binder, index) => {
  test(`callbacks, observers and interceptors work under ${binder}`, async () => {
    assert.equal(await run(`bound-${index}`), 'started,work async,mine,hear,heard');
  });
});

test('@SentryTraced works above and below annotations', async () => {
  assert.equal(
    await run('traced'),
    'connected,migrated,above async,below async,heard true,true,true,true,true undefined',
  );
});

test.run();

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'uvu';
import { installPacked, root } from '../support/packed.js';

const program = `
  import { Controller, Get, Inject as NestInject, Injectable, Module, Param } from '@nestjs/common';
  import { ModuleRef, NestFactory } from '@nestjs/core';
  import { ApplicationScoped, Bootstrap, Inject, PreDestroy, RequestScoped, Singleton, token } from 'sinter';
  import { borrow, nestProviders } from 'sinter/bridge';
  import { http, requestScope } from 'sinter/http';

  const log: unknown[] = [];
  const Currency = token.for<string>('CURRENCY');

  @Injectable() class Rates {
    rate = 2;
    onModuleDestroy() { log.push('rates destroyed'); }
  }
  @RequestScoped() class Visit { user = ''; }
  class Ticket {}
  @ApplicationScoped() @Inject(Rates, Visit) class Prices {
    constructor(private rates: Rates, private visit: Visit) {}
    quote() { return this.visit.user + ' pays ' + 10 * this.rates.rate; }
    @PreDestroy() stop() { log.push('prices destroyed'); }
  }

  @Module({ providers: [Rates] }) class OldModule {}

  let modules: ModuleRef;
  const container = await new Bootstrap()
    .beanClasses(Visit, Ticket, Prices)
    .factory(Currency, [], async () => 'EUR', { scope: Singleton })
    .extensions(http(), borrow({ has: (key) => key === Rates, get: (key) => modules.get(key, { strict: false }) }))
    .initialize();
  const providers = nestProviders(container, [Visit, Ticket, Prices, Currency]);
  @Module({ providers, exports: providers }) class SinterModule {
    constructor(ref: ModuleRef) { modules = ref; }
  }

  @Injectable() class Desk { constructor(readonly ticket: Ticket) {} }
  @Controller() class Quotes {
    constructor(private prices: Prices, private visit: Visit, @NestInject('CURRENCY') private currency: string, readonly ticket: Ticket) {}
    @Get(':user') async quote(@Param('user') user: string) {
      this.visit.user = user;
      await bothArrived();
      return this.prices.quote() + ' ' + this.currency;
    }
  }
  const waiting: (() => void)[] = [];
  const bothArrived = () => new Promise<void>((resolve) => waiting.push(resolve) === 2 && waiting.forEach((go) => go()));
  @Module({ imports: [OldModule, SinterModule], providers: [Desk], controllers: [Quotes] }) class AppModule {}

  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  app.use(requestScope(container));
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  log.push(...(await Promise.all(['ada', 'bob'].map(async (user) => (await fetch(url + '/' + user)).text()))));
  log.push(app.get(Prices) === container.get(Prices), app.get(Desk).ticket instanceof Ticket, app.get(Desk).ticket !== app.get(Quotes).ticket);
  await app.close();
  await container.close();
  console.log(JSON.stringify(log));
`;

const compilerOptions = {
  module: 'nodenext',
  target: 'es2022',
  strict: true,
  skipLibCheck: true,
  types: ['node'],
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

test('a NestJS application and Sinter serve requests with beans of each other', async () => {
  const nest = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@12.6.0`);
  const project = await installPacked(...nest, 'rxjs@7', 'reflect-metadata', '@types/node@20');
  project.write({ 'main.ts': program, 'tsconfig.json': JSON.stringify({ compilerOptions, files: ['main.ts'] }) });
  await project.succeed(join(root, 'node_modules/.bin/tsc'));
  assert.deepEqual(JSON.parse(await project.succeed(process.execPath, ['main.js'])), [
    'ada pays 20 EUR',
    'bob pays 20 EUR',
    true,
    true,
    true,
    'rates destroyed',
    'prices destroyed',
  ]);
});

test.run();

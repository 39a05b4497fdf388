import { createRequire } from 'node:module';
import { Bootstrap, Container, Inject } from 'sinter';
import { TestBed } from 'sinter/testing';
import { expect, test } from 'vitest';
import { application, PriceList, Prices, Till } from './shop.js';

test('a replaced bean serves requests that overlap', async () => {
  await using app = await new TestBed(application).replace(Prices, { of: () => 2 }).start();
  const total = (...items: string[]) => app.get(Container).runInRequest(() => app.get(Till).total(...items));
  expect(await Promise.all([total('tea'), total('tea', 'cake')])).toEqual([2, 4]);
});

test('a class in a test file keeps its name, and a field with no initializer is injected', async () => {
  class Shelf {
    @Inject(Prices) prices!: PriceList;
  }
  await using container = await new Bootstrap().beanClasses(Shelf, PriceList).initialize();
  expect([Shelf.name, container.get(Shelf).prices.constructor.name]).toEqual(['Shelf', 'PriceList']);
});

test('a library that Node loads has the same copy of Sinter', () => {
  expect(createRequire(`${process.cwd()}/`)('sinter').Bootstrap).toBe(Bootstrap);
});

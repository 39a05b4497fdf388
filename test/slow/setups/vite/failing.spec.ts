import { test } from 'vitest';
import { PriceList } from './shop.js';

test('fails inside a decorated class, to show where the stack points', () => {
  new PriceList().of('tea');
});

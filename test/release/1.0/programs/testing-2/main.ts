import assert from 'node:assert/strict';
import { Inject, token } from 'sinter';
import { TestBed } from 'sinter/testing';

const TaxRate = token<number>('TaxRate');

@Inject(TaxRate)
class Taxes {
  constructor(readonly rate: number) {}
}

@Inject(Taxes)
class Till {
  constructor(private readonly taxes: Taxes) {}

  total(net: number): number {
    return net * (1 + this.taxes.rate);
  }
}

await using app = await new TestBed().only(Till).replace(TaxRate, 0.25).start();
assert.equal(app.get(Till).total(8), 10);

import assert from 'node:assert/strict';
import { TestBed } from 'sinter/testing';
import shop from '../shop/app.js';
import { Mailer } from '../shop/mail.js';
import { Checkout, OrderPlaced } from '../shop/orders.js';

const subjects: string[] = [];
const mailer: Mailer = {
  async send(_to, subject) {
    subjects.push(subject);
    return 'kept by the test';
  },
};

await using app = await new TestBed(shop()).replace(Mailer, mailer).start();

void app.get(Checkout).order('teapot', 'customer@example.com');
await app.idle();

assert.equal(app.events(OrderPlaced)[0]?.item, 'teapot');
assert.deepEqual(subjects, ['Your order A-1001']);
console.log(`sent: ${subjects.join(', ')}`);

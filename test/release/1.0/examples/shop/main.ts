import shop from './app.js';
import { FaxGateway } from './fulfilment.js';
import { Mailer } from './mail.js';
import { Checkout } from './orders.js';

await using container = await shop().initialize();

for (const item of ['teapot', 'kettle']) {
  const order = await container.get(Checkout).order(item, 'customer@example.com');
  console.log(`Order ${order.number}`);
  order.steps.forEach((step, index) => console.log(`  ${index + 1}. ${step}`));
}

console.log(`\nWhich mailer?\n${container.explain(Mailer)}`);
console.log(`\nWhy no fax?\n${container.explain(FaxGateway)}`);

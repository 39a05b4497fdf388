import { Bootstrap } from 'sinter';
import { defaults } from 'sinter/defaults';
import { modernize, orderNumbers } from './extensions.js';
import { FaxGateway, Payments, Receipts, Warehouse } from './fulfilment.js';
import { ConsoleMailer, OutboxMailer } from './mail.js';
import { Checkout } from './orders.js';

/** The shop's wiring, apart from `main.ts` so that tests and tools can boot it too. */
export default function shop(): Bootstrap {
  return new Bootstrap()
    .beanClasses(Checkout, Receipts, Payments, Warehouse, FaxGateway, ConsoleMailer, OutboxMailer)
    .extensions(defaults(), modernize, orderNumbers);
}

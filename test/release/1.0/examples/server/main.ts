import { Bootstrap } from 'sinter';
import { http } from 'sinter/http';
import { transactions } from 'sinter/transactions';
import { CurrentUser } from './current-user.js';
import { Databases } from './database.js';
import { Orders } from './orders.js';
import { Receipts } from './receipts.js';
import { WebServer } from './web-server.js';

const container = await new Bootstrap()
  .beanClasses(Databases, CurrentUser, Orders, Receipts, WebServer)
  .extensions(http(), transactions())
  .closeOnSignals()
  .initialize();

const address = await container.get(WebServer).listen(Number(process.env.PORT ?? 3000));
console.log(`listening on ${address}`);
console.log(
  `try: curl ${address}/orders -H 'X-User: demo' -H 'Content-Type: application/json' -d '{"item":"anvil","quantity":2}'`,
);

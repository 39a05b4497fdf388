// A document server halfway from InversifyJS to Sinter. Run it with: npx tsx examples/inversify/main.ts
import { Container as Inversify } from 'inversify';
import { Bootstrap, type Container } from 'sinter';
import { borrow } from 'sinter/bridge';
import { Editor, StatusPage, TYPES } from './model.js';
import { ClientId, editing, storage, Store } from './new-wiring.js';
import { remaining } from './old-wiring.js';

const old = new Inversify();
old.load(remaining);

// The store has moved, and borrows the journal, which has not.
const server = new Bootstrap()
  .use(storage)
  .extensions(borrow({ has: (key) => old.isBound(key), get: (key) => old.get(key) }))
  .initializeSync();

// The status page has not moved, and gets the store back under its old identifier.
old.bind(TYPES.Store).toDynamicValue(() => server.get(Store));

function connect(clientId: string): Container {
  return new Bootstrap().parent(server).value(ClientId, clientId).use(editing).initializeSync();
}

const [first, second] = [connect('first'), connect('second')];
first.get(Editor).type('hello');
second.get(Editor).type('good');
second.get(Editor).type('morning');

await first.close();
console.log(old.get(StatusPage).render());

// This closes the client that is still connected.
await server.close();

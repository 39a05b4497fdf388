// The embedded engine in processes of its own, and the packed package without its peers.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import { until } from '../../servers/durable/shop.js';
import { installPacked, root } from '../../support/packed.js';

const project = await installPacked();
const link = (name) => {
  if (existsSync(join(project.dir, 'node_modules', name))) return;
  mkdirSync(dirname(join(project.dir, 'node_modules', name)), { recursive: true });
  symlinkSync(join(root, 'node_modules', name), join(project.dir, 'node_modules', name));
};
project.write({
  'app.js': `
    import { Bootstrap, ObservesAsync, annotate } from 'sinter';
    import { Durable, DurableDelivery, DurableEvent, bullmqEngine, durable, embeddedEngine } from 'sinter/durable';
    export class Placed { id = 7n }
    annotate(Placed, [DurableEvent('placed')]);
    export const hooks = {};
    class Mail { async send(event, delivery) { await hooks.hear(event, delivery); } }
    annotate(Mail, [], { send: [ObservesAsync(Placed, { inject: [DurableDelivery] }), Durable('mail', { retries: 0 })] });
    const { BROKER } = process.env;
    const engine = BROKER ? bullmqEngine({ connection: BROKER }) : embeddedEngine('queue');
    export default new Bootstrap().beanClasses(Mail).extensions(durable({ engine }));`,
  'hang.js': `
    import app, { Placed, hooks } from './app.js';
    hooks.hear = () => (console.log('delivering'), new Promise(() => {}));
    await (await app.initialize()).emitter().fireAsync(new Placed());`,
  'finish.js': `
    import app, { hooks } from './app.js';
    const heard = new Promise((resolve) => (hooks.hear = (event, { attempt }) => resolve([event, attempt])));
    const container = await app.initialize();
    console.log(...(await heard));
    await container.close();`,
  'types.ts': `
    import { DeadLetters, bullmqEngine, durable, type DurableEngine } from 'sinter/durable';
    const engine: DurableEngine = bullmqEngine({ connection: { host: 'redis', port: 1 } });
    export const parts = [durable({ engine }), DeadLetters];`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      noEmit: true,
      module: 'nodenext',
      target: 'es2022',
      types: [],
      skipLibCheck: false,
    },
    files: ['types.ts'],
  }),
});
let connections = 0;
const listener = createServer((socket) => (connections++, socket.destroy()));
await once(listener.listen(0, '127.0.0.1').unref(), 'listening');
const address = `127.0.0.1:${(listener.address() as AddressInfo).port}`;
const finish = (env = {}) => project.run(process.execPath, ['finish.js'], { env });

test('without the peers the declarations compile, the command checks, and a start names what to install', async () => {
  await project.succeed(join(root, 'node_modules/.bin/tsc'));
  await project.succeed(project.bin('sinter'), ['check', 'app.js']);
  assert.match((await finish()).stderr, /Run: npm install bullmq @electric-sql\/pglite\n/);
  assert.match((await finish({ BROKER: `redis://${address}` })).stderr, /Run: npm install bullmq ioredis\n/);
  link('bullmq');
  assert.match((await finish({ BROKER: `postgres://${address}` })).stderr, /needs pg, .* Run: npm install pg\n/);
  assert.equal(existsSync(join(project.dir, 'queue')), false);
});

test('with the peers, the command still opens no folder and no connection', async () => {
  for (const peer of ['bullmq', '@electric-sql/pglite', 'ioredis', 'pg']) link(peer);
  for (const BROKER of ['', `redis://${address}`, `postgres://${address}`])
    await project.succeed(project.bin('sinter'), ['check', 'app.js'], { env: { BROKER } });
  assert.deepEqual([connections, existsSync(join(project.dir, 'queue'))], [0, false]);
});

test('kills during the first start and during a delivery lose nothing, and a second process is refused', async () => {
  const killWhen = async (condition: (printed: string) => unknown, meanwhile = async (_pid) => {}) => {
    let printed = '';
    const child = spawn(process.execPath, ['hang.js'], { cwd: project.dir, stdio: ['ignore', 'pipe', 'inherit'] });
    const exited = once(child, 'exit');
    child.stdout.on('data', (text) => (printed += text));
    try {
      await until(() => condition(printed), 280);
      await meanwhile(child.pid);
    } finally {
      child.kill('SIGKILL');
      await exited;
    }
  };
  await killWhen(() => existsSync(join(project.dir, 'queue/pglite/base')));
  await killWhen(
    (printed) => printed.includes('delivering'),
    async (pid) => assert.match((await finish()).stderr, new RegExp(`queue is in use by process ${pid}\\.`)),
  );
  assert.deepEqual(await finish(), { status: 0, stdout: 'Placed { id: 7n } 2\n', stderr: '' });
});

test('a folder that this PGlite cannot read is named, and left as it is', async () => {
  project.write({ 'queue/pglite/PG_VERSION': '16\n' });
  assert.match((await finish()).stderr, /events in .*queue cannot be opened: .* another version of PGlite/);
  assert.equal(existsSync(join(project.dir, 'queue/pglite/base')), true);
});

test('the example shows an order surviving a kill', async () => {
  const printed = await project.succeed('npm', ['run', '--silent', 'example:durable'], { cwd: root });
  assert.match(printed, /Order 1 is committed.*SIGKILL.*Mail for order 1: 2 × tea.*attempt 1/s);
  assert.equal(printed.match(/Mail for/g)!.length, 1);
});

test.run();

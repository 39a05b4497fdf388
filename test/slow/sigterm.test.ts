import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { test } from 'uvu';
import { Bootstrap } from 'sinter';
import { post, until } from '../servers/frameworks.js';

async function start(...args: string[]) {
  const { DATABASE_URL: _, ...env } = process.env;
  const child = spawn(process.execPath, ['--import', 'tsx', ...args], {
    env: { ...env, PORT: '0' },
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: 90_000,
    killSignal: 'SIGKILL',
  });
  const exited = once(child, 'close');
  const lines: string[] = [];
  const output = createInterface(child.stdout).on('line', (line) => lines.push(line));
  await Promise.race([once(output, 'line'), exited]);
  const port = Number(/^listening on .*:(\d+)$/.exec(lines[0])[1]);
  return { child, exited, lines, port, [Symbol.dispose]: () => child.kill('SIGKILL') };
}

for (const name of ['Express', 'Fastify', 'node:http']) {
  test(`${name}: SIGTERM in the middle of a request lets it finish, refuses others and exits`, async () => {
    using server = await start('test/slow/sigterm-server.ts', name);
    const { child, lines, port } = server;
    const running = post(port, 'in flight');
    await until(() => lines.includes('handling'));
    child.kill('SIGTERM');
    await until(() => lines.includes('closing'));
    assert.equal((await post(port, 'late')).status, 503);
    child.stdin.write('go on\n');
    assert.deepEqual(await running, { status: 200, text: 'in flight' });
    assert.deepEqual(await server.exited, [0, null]);
    assert.deepEqual(lines.slice(3), ['visit destroyed', 'repository destroyed', 'pool destroyed']);
  });
}

test('closeOnSignals() leaves no listener behind', async () => {
  const listeners = () => ['SIGTERM', 'SIGINT'].map((signal) => process.listenerCount(signal));
  const before = listeners();
  const container = await new Bootstrap().closeOnSignals().initialize();
  assert.deepEqual(listeners(), [before[0] + 1, before[1] + 1]);
  await container.close();
  assert.deepEqual(listeners(), before);
});

test('the example server sends a receipt only for a committed order, and stops on SIGTERM', async () => {
  using server = await start('examples/server/main.ts');
  const call = (user, method, order?) =>
    post(server.port, order ? JSON.stringify(order) : '', {
      method,
      path: '/orders',
      headers: { 'content-type': 'application/json', 'x-user': user },
    });
  assert.equal((await call('first', 'POST', { item: 'anvil', quantity: 2 })).status, 201);
  assert.equal((await call('second', 'POST', { item: 'anvil', quantity: 2 })).status, 409);
  assert.equal((await call('second', 'POST', { item: 'anvil', quantity: -1 })).status, 400);
  assert.equal((await call('', 'GET')).status, 401);
  assert.equal((await call('second', 'GET')).text, '[]');
  assert.deepEqual(JSON.parse((await call('first', 'GET')).text), [
    { id: 1, customer: 'first', item: 'anvil', quantity: 2 },
  ]);
  server.child.kill('SIGTERM');
  assert.deepEqual(await server.exited, [0, null]);
  assert.deepEqual(server.lines.slice(2), [
    'receipt to first: order 1, 2 x anvil',
    'server stopped',
    'database closed',
  ]);
});

test.run();

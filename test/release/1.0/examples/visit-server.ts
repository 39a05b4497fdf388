// Starts the server example, places orders, and stops it with a signal.
const { log } = console;
const printed: string[] = [];
console.log = (line: string) => printed.push(line);
process.on('exit', () => log(printed.join('\n')));

await import('./server/main.js');
const origin = /http:\S+/.exec(printed[0]!)![0];

async function call(user: string, order?: object): Promise<void> {
  const response = await fetch(`${origin}/orders`, {
    method: order ? 'POST' : 'GET',
    headers: { 'x-user': user, ...(order && { 'content-type': 'application/json' }) },
    body: order && JSON.stringify(order),
  });
  log(response.status, await response.text());
}

await call('demo', { item: 'anvil', quantity: 2 });
await call('demo', { item: 'anvil', quantity: 2 });
await call('', { item: 'bellows', quantity: 1 });
await call('demo');
process.kill(process.pid, 'SIGTERM');

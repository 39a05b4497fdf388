import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { test } from 'uvu';

const mainOf = (example) => new URL(`../../examples/${example}/main.ts`, import.meta.url);

async function run(example) {
  const { log } = console;
  let output = '';
  console.log = (text) => (output += `${text}\n`);
  try {
    await import(mainOf(example).href);
  } finally {
    console.log = log;
  }
  return output;
}

/** For pino, which writes to the file descriptor. Not under tsx, which rewrites the core and so spoils its coverage. */
async function runAsProcess(example) {
  return (await promisify(execFile)(process.execPath, [...process.execArgv, fileURLToPath(mainOf(example))])).stdout;
}

test('the shop takes an order through its observers by priority', async () => {
  const output = await run('shop');
  assert.match(
    output,
    /Order A-1002\n {2}1\. kettle reserved, 8 left\n {2}2\. payment taken\n {2}3\. receipt .* OutboxMailer\n\n/,
  );
  assert.match(output, /displaced by OutboxMailer/);
  assert.match(output, /no longer sends faxes/);
});

test('the plugins example finds, loads and unloads plugins', async () => {
  assert.match(
    await run('plugins'),
    /at boot: csv, json\n.*loaded: csv, json, markdown\n.*markdown heard.*unloaded: csv, json\n/s,
  );
});

test('the InversifyJS example shares objects both ways, and gives each client a container', async () => {
  assert.equal(
    await run('inversify'),
    'saved first.txt: hello\ndocuments: first.txt\nsaved second.txt: good morning\n',
  );
});

test('the logging example logs to the console and to pino', async () => {
  assert.match(
    await runAsProcess('logging'),
    /INFO \[Importer\] imported 3 rows\n.*"name":"Importer","msg":"imported 3 rows"/s,
  );
});

test('the testing example passes its own assertions', async () => {
  assert.match(await run('testing'), /sent: Your order A-1001/);
});

test.run();

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import { Bootstrap } from 'sinter';
import { until } from '../servers/frameworks.js';

function start(...args: string[]) {
  const child = spawn(process.execPath, ['test/slow/sigterm-program.js', ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
  const lines: string[] = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  return {
    child,
    lines,
    exited: once(child, 'close'),
    async signalAfter(line: string, signal: NodeJS.Signals = 'SIGINT') {
      await until(() => lines.includes(line));
      child.kill(signal);
    },
    async goOnAfter(line: string) {
      await until(() => lines.includes(line));
      child.stdin.write('\n');
    },
    [Symbol.dispose]: () => child.kill('SIGKILL'),
  };
}

test('a signal that arrives twice closes once, and cleanly', async () => {
  using program = start('slow-hook');
  await program.signalAfter('ready');
  await program.signalAfter('releasing');
  await sleep(20);
  await program.goOnAfter('releasing');
  assert.deepEqual(
    [await program.exited, program.lines],
    [
      [0, null],
      ['ready', 'releasing', 'released'],
    ],
  );
});

test('so does one whose echo has to wait behind a blocking hook', async () => {
  using program = start('blocking-hook', 'slow-hook', 'own-listener');
  await program.signalAfter('ready');
  await until(() => program.lines.filter((line) => line === 'signalled').length === 2);
  await program.goOnAfter('releasing');
  assert.deepEqual([await program.exited, program.lines.at(-1)], [[0, null], 'released']);
});

for (const order of ['signal-exit-first', 'signal-exit-last']) {
  test(`${order}: the container closes, and then the hooks of signal-exit run`, async () => {
    using program = start(order, 'slow-hook');
    await program.signalAfter('ready', 'SIGTERM');
    await program.goOnAfter('releasing');
    assert.deepEqual(await program.exited, [0, null]);
    assert.deepEqual(program.lines, ['ready', 'releasing', 'released', 'signal-exit ran']);
  });
}

for (const [others, ending] of [
  ['no other listener', [null, 'SIGINT']],
  ['own-listener', [130, null]],
]) {
  test(`${String(others)}: a further signal after a second forces the exit`, async () => {
    using program = start('slow-hook', others, '{"hookTimeout":60000}');
    await program.signalAfter('ready');
    const impatience = setInterval(() => program.child.kill('SIGINT'), 100);
    const started = Date.now();
    assert.deepEqual(await program.exited.finally(() => clearInterval(impatience)), ending);
    assert.ok(Date.now() - started >= 900);
    assert.ok(!program.lines.includes('released'));
  });
}

test('a signal during boot lets the running step end, destroys what was made and starts nothing', async () => {
  using program = start('slow-boot', 'own-listener');
  await program.signalAfter('connecting');
  await program.goOnAfter('signalled');
  assert.deepEqual(await program.exited, [0, null]);
  assert.deepEqual(program.lines, ['connecting', 'signalled', 'disconnected', 'releasing', 'released']);
});

test('a signal during initializeSync() closes the container once that has returned', async () => {
  using program = start('sync-boot');
  assert.deepEqual(
    [await program.exited, program.lines],
    [
      [0, null],
      ['ready', 'releasing', 'released'],
    ],
  );
});

test('a boot that hangs is waited for until the timeout only', async () => {
  using program = start('slow-boot', '{"timeout":50}');
  await program.signalAfter('connecting', 'SIGTERM');
  assert.deepEqual(
    [await program.exited, program.lines],
    [
      [0, null],
      ['connecting', 'releasing', 'released'],
    ],
  );
});

test('a boot that fails after the signal says so, and the exit code is 1', async () => {
  using program = start('slow-boot', 'own-listener', 'failing-boot');
  await program.signalAfter('connecting');
  await program.goOnAfter('signalled');
  assert.deepEqual(await program.exited, [1, null]);
  assert.match(program.lines.join('\n'), /released.*refused/s);
});

for (const options of ['{"timeout":10}', '{"drain":false}']) {
  test(`closeOnSignals(${options}) does not wait for an endless request`, async () => {
    using program = start('endless-request', options);
    const started = await program.signalAfter('ready').then(Date.now);
    assert.deepEqual([await program.exited, program.lines.at(-1)], [[0, null], 'released']);
    assert.ok(Date.now() - started < 10_000, 'the default timeout was used');
  });
}

for (const args of [['failing-hook'], ['slow-hook', '{"hookTimeout":20}']]) {
  test(`${args.join(' ')}: the failure is reported, and the exit code is 1`, async () => {
    using program = start(...args);
    await program.signalAfter('ready');
    assert.deepEqual(await program.exited, [1, null]);
    assert.match(program.lines.at(-1), /^error: (stuck|.*Lock)/);
  });
}

test('bad options are refused at once, and a boot that fails or only validates leaves no listener', async () => {
  assert.throws(() => new Bootstrap().closeOnSignals({ timeot: 1 }), /closeOnSignals\(\) has no option "timeot"/);
  assert.throws(() => new Bootstrap().closeOnSignals({ timeout: -1 }), /"timeout" must be/);
  const before = process.listenerCount('SIGTERM');
  await new Bootstrap().closeOnSignals().validate();
  await assert.rejects(new Bootstrap().factory(String, [Number], String).closeOnSignals().initialize(), /UNSATISFIED/);
  assert.throws(
    () => new Bootstrap().factory(String, [Number], String).closeOnSignals().initializeSync(),
    /UNSATISFIED/,
  );
  assert.equal(process.listenerCount('SIGTERM'), before);
});

test.run();

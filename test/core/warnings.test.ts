import { mock } from 'node:test';
import { Bootstrap } from 'sinter';
import { AfterBeanDiscovery, defineExtension } from 'sinter/spi';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const warning = (...messages: string[]) =>
  new Bootstrap().extensions(
    defineExtension('audit', (on) =>
      on(AfterBeanDiscovery, (event) => messages.forEach((text) => event.addWarning(text))),
    ),
  );

test('LIFE-29 the warning of an extension names it, is listed once and does not stop the boot', async () => {
  const { problems, warnings } = await warning('no audit log', 'no audit log').inspect();
  assert.equal(problems, []);
  assert.equal(
    warnings.map(({ code }) => code),
    ['EXTENSION'],
  );
  assert.match(warnings[0].message, /no audit log[^]*extension "audit"/);
});

test('initialize() prints the warning of an extension, and inspect() does not', async () => {
  const warn = mock.method(console, 'warn', () => {});
  await warning('no audit log').inspect();
  await (await warning('no audit log').initialize()).close();
  warn.mock.restore();
  assert.is(warn.mock.callCount(), 1);
  assert.match(warn.mock.calls[0].arguments[0], 'no audit log');
});

test.run();

import assert from 'node:assert/strict';
import { Bootstrap } from 'sinter';
import { config, settings } from 'sinter/config';
import { defineExtension } from 'sinter/spi';
import { xmlBeans } from 'sinter/xml';
import { test } from 'uvu';
import { z } from 'zod';
import { beans } from '../xml/support.js';
import { file } from './support.js';

test('no observer of config() or xmlBeans() returns a promise', async () => {
  const returned = new Set();
  const watched = ({ name, setup }) =>
    defineExtension(name, (on) =>
      setup((event, observer, options) => on(event, (...args) => void returned.add(observer(...args)), options)),
    );
  class Note {
    title = '';
  }
  const All = settings('', z.object({ a: z.number(), b: z.number(), c: z.number(), d: z.number() }));
  const files = [file('a.yaml', 'a: 1'), file('a.json', '{"b": 2}'), file('a.properties', 'c=3'), file('.env', 'D=4')];
  const xml = xmlBeans({ files: [file('beans.xml', beans('<a:Note title="x"/>'))], packages: { app: { Note } } });
  await using container = await new Bootstrap()
    .extensions(watched(config({ files, env: {}, settings: [All] })), watched(xml))
    .initialize();
  assert.deepEqual([container.get(All), container.get(Note).title], [{ a: 1, b: 2, c: 3, d: 4 }, 'x']);
  assert.deepEqual([...returned], [undefined]);
});

test.run();

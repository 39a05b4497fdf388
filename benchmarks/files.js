// Time and memory to boot from a file of 1,000 and of 10,000 entries, and to read every entry.
// Run as `node benchmarks/files.js [entries...]` after a build. Each measurement has a process of its own.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Bootstrap } from 'sinter';
import { Config, config } from 'sinter/config';
import { xmlBeans } from 'sinter/xml';

const RUNS = 3;

class Item {
  size = 0;
}

const range = (count) => Array.from({ length: count }, (_, index) => index);
const lines = (count, line) => range(count).map(line).join('\n');
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** In every file, entry number n holds the value n. */
const FILES = {
  'app.properties': (count) => lines(count, (n) => `item${n}.size=${n}`),
  '.env': (count) => lines(count, (n) => `ITEM${n}_SIZE=${n}`),
  'app.json': (count) => JSON.stringify(Object.fromEntries(range(count).map((n) => [`item${n}`, { size: n }]))),
  'app.yaml': (count) => lines(count, (n) => `item${n}:\n  size: ${n}`),
  'aliases.yaml': (count) => lines(count, (n) => `base${n}: &a${n} ${n}\nitem${n}.size: *a${n}`),
  'expressions.properties': (count) => lines(count, (n) => `item${n}.size=\${absent${n}:${n}}`),
  'beans.xml': (count) => `<beans xmlns:a="urn:sinter:app">\n${lines(count, (n) => `<a:Item size="${n}"/>`)}\n</beans>`,
};

async function bootAndRead(path, count) {
  const isXml = path.endsWith('.xml');
  const extension = isXml
    ? xmlBeans({ files: [path], packages: { app: { Item } } })
    : config({ files: [path], env: {} });
  const container = await new Bootstrap().extensions(extension).initialize();
  const sizes = isXml
    ? [...container.select(Item)].map((item) => item.size)
    : range(count).map((n) => container.get(Config).get(`item${n}.size`, Number));
  assert.equal(sum(sizes), sum(range(count)));
  return container;
}

function heapAfterCollection() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function measure(name, count) {
  const folder = mkdtempSync(join(tmpdir(), 'sinter-files-'));
  const path = join(folder, name);
  try {
    // A small file first, so that loading the parser is not counted.
    writeFileSync(path, FILES[name](10));
    await (await bootAndRead(path, 10)).close();
    writeFileSync(path, FILES[name](count));
    const heap = heapAfterCollection();
    const peak = process.resourceUsage().maxRSS;
    // Processor time, unlike the clock, hardly depends on what else the machine is doing.
    const start = process.cpuUsage();
    const container = await bootAndRead(path, count);
    const { user, system } = process.cpuUsage(start);
    const time = (user + system) / 1000;
    const grown = (process.resourceUsage().maxRSS - peak) / 1024;
    const kept = (heapAfterCollection() - heap) / 2 ** 20;
    await container.close();
    return { time, kept, grown };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function report(counts) {
  console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}, median of ${RUNS}\n`);
  console.log(
    '| File | Entries | CPU time (ms) | Heap kept (MB) | Peak memory added (MB) |\n| --- | --: | --: | --: | --: |',
  );
  for (const name of Object.keys(FILES)) {
    for (const count of counts) {
      const command = ['--expose-gc', fileURLToPath(import.meta.url), '--measure', name, String(count)];
      const runs = range(RUNS).map(() => JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })));
      const median = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[Math.floor(RUNS / 2)];
      const figures = [median('time').toFixed(0), median('kept').toFixed(1), median('grown').toFixed(0)];
      console.log(`| ${name} | ${count.toLocaleString('en')} | ${figures.join(' | ')} |`);
    }
  }
}

const args = process.argv.slice(2);
if (args[0] === '--measure') console.log(JSON.stringify(await measure(args[1], Number(args[2]))));
else report(args.length > 0 ? args.map(Number) : [1000, 10_000]);

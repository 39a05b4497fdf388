// Runs Sinter beside its peers. docs/performance.md describes the method.
import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart } from './harness/chart.js';
import { measure } from './harness/measure.js';
import { installPeers, peerVersions } from './harness/peers.js';
import { formatRow, formatSummary } from './harness/report.js';
import { headline, scenarios } from './scenarios.js';

const USAGE = `Usage: node benchmarks/run.js [filter...] [--quick] [--rounds N] [--json FILE] [--svg FILE]

  filter       a scenario's id, or the start of several: ${scenarios.map(({ id }) => id).join(', ')}
  --quick      check every contender's results, and judge no times
  --rounds N   processes per contender (default 5)
  --json FILE  write every sample
  --svg FILE   write a chart`;

function select(filters) {
  const matches = (filter) => {
    const exact = scenarios.filter(({ id }) => id === filter);
    const found = exact.length > 0 ? exact : scenarios.filter(({ id }) => id.startsWith(filter));
    if (found.length === 0) throw new Error(`No scenario starts with "${filter}".\n\n${USAGE}`);
    return found;
  };
  return filters.length > 0 ? [...new Set(filters.flatMap(matches))] : scenarios;
}

/** Rewrites one line on a terminal. A log gets no progress but the tables themselves. */
function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      quick: { type: 'boolean' },
      rounds: { type: 'string', default: '5' },
      json: { type: 'string' },
      svg: { type: 'string' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const { quick, json, svg, help } = values;
  if (help) return console.log(USAGE);
  const rounds = quick ? 1 : Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number, 1 or more.');
  const selected = select(positionals);
  if (!existsSync(new URL(import.meta.resolve('sinter')))) throw new Error('Sinter is not built: run `npm run build`.');
  installPeers();

  const machine = `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`;
  console.log(machine);
  if (!quick)
    console.log(
      `Median of ${rounds} processes (CPU time, unless elapsed), half their range, and the ratio to Sinter\n`,
    );
  const rows = [];
  for (const scenario of selected) {
    const onProgress = (step) => showProgress(`[${rows.length + 1}/${selected.length}] ${scenario.id}, ${step}`);
    const row = await measure(scenario, { rounds, quick, onProgress });
    showProgress('');
    console.log(quick ? `ok  ${row.id}: ${row.results.length} contenders` : formatRow(row));
    rows.push(row);
  }
  console.log(quick ? `${rows.length} scenarios gave correct results` : formatSummary(rows));

  if (json) writeFileSync(json, `${JSON.stringify({ machine, peerVersions, rounds, quick, rows }, null, 2)}\n`);
  const charted = rows.filter((row) => headline.some(({ id }) => id === row.id));
  if (svg) writeFileSync(svg, drawChart(charted.length > 0 ? charted : rows));
}

try {
  await main();
} catch (error) {
  showProgress('');
  console.error(error.message);
  process.exitCode = 1;
}

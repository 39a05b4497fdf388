// Runs Sinter beside its peers. docs/performance.md describes the method.
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart } from './harness/chart.js';
import { measure } from './harness/measure.js';
import { installPeers, peerVersions } from './harness/peers.js';
import { formatRow, formatSummary } from './harness/report.js';
import { headline, scenarios } from './scenarios.js';
import { judge } from './targets.js';

const USAGE = `Usage: node benchmarks/run.js [filter...] [options]

  filter        a scenario's id, or the start of several: ${scenarios.map(({ id }) => id).join(', ')}
  --only NAMES  run only these contenders beside Sinter, as in --only inferdi,"by hand"; "sinter" runs it alone
  --node PATH   run on another Node; "newest" installs the newest LTS for this run
  --rounds N    processes per contender (default 9; fewer for long scenarios and for peers far behind)
  --clock NAME  cpu or elapsed (default: cpu for warm scenarios, elapsed for cold ones)
  --quick       check every contender's results, and report no times
  --targets     say how Sinter did against benchmarks/targets.js
  --json FILE   write every sample
  --svg FILE    write a chart`;

function select(filters) {
  const matches = (filter) => {
    const exact = scenarios.filter(({ id }) => id === filter);
    const found = exact.length > 0 ? exact : scenarios.filter(({ id }) => id.startsWith(filter));
    if (found.length === 0) throw new Error(`No scenario starts with "${filter}".\n\n${USAGE}`);
    return found;
  };
  return filters.length > 0 ? [...new Set(filters.flatMap(matches))] : scenarios;
}

/** The scenarios with only the named contenders beside the first, which is Sinter. */
function narrow(selected, only) {
  const names = only.toLowerCase().split(',');
  const known = new Set(selected.flatMap(({ contenders }) => contenders.map(({ name }) => name.toLowerCase())));
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new Error(`No contender is called "${unknown}". Choose from: ${[...known].join(', ')}`);
  const isChosen = ({ name }, index) => index === 0 || names.includes(name.toLowerCase());
  return selected.map((scenario) => ({ ...scenario, contenders: scenario.contenders.filter(isChosen) }));
}

async function findNode(path = process.execPath) {
  if (path !== 'newest') return path;
  const { tsImport } = await import('tsx/esm/api');
  const { installNewestNode, NEWEST_NODE } = await tsImport('../test/support/newest-node.ts', import.meta.url);
  console.error(`Installing Node ${NEWEST_NODE}`);
  return installNewestNode();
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
      targets: { type: 'boolean' },
      only: { type: 'string' },
      node: { type: 'string' },
      rounds: { type: 'string' },
      clock: { type: 'string' },
      json: { type: 'string' },
      svg: { type: 'string' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const { quick, targets, only, clock, json, svg, help } = values;
  if (help) return console.log(USAGE);
  const rounds = values.rounds === undefined ? undefined : Number(values.rounds);
  if (rounds !== undefined && !(Number.isInteger(rounds) && rounds >= 1))
    throw new Error('--rounds takes a whole number, 1 or more.');
  if (![undefined, 'cpu', 'elapsed'].includes(clock)) throw new Error('--clock takes cpu or elapsed.');
  if (quick && targets) throw new Error('--targets needs times, which --quick does not take.');
  const selected = only === undefined ? select(positionals) : narrow(select(positionals), only);
  if (!existsSync(new URL(import.meta.resolve('sinter')))) throw new Error('Sinter is not built: run `npm run build`.');
  installPeers();

  const node = await findNode(values.node);
  const version = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim();
  const machine = `Node ${version}, ${cpus().length} × ${cpus()[0]?.model}`;
  console.log(machine);
  if (!quick)
    console.log(
      'The second best of nine processes or the best of fewer, the median against that, and the ratio to Sinter\n',
    );
  const rows = [];
  for (const scenario of selected) {
    const onProgress = (step) => showProgress(`[${rows.length + 1}/${selected.length}] ${scenario.id}, ${step}`);
    const row = await measure(scenario, { rounds, quick, node, clock, onProgress });
    if (targets) row.verdicts = judge(row, version);
    showProgress('');
    console.log(quick ? `ok  ${row.id}: ${row.results.length} contenders` : formatRow(row));
    rows.push(row);
  }
  console.log(targets ? formatSummary(rows) : `${rows.length} scenarios gave correct results`);

  if (json) writeFileSync(json, `${JSON.stringify({ machine, peerVersions, quick, rows }, null, 2)}\n`);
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

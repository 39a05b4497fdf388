import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import { isCalm } from './pace.js';

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));
const PACE = new URL('pace.js', import.meta.url).href;

/** A quick run only checks results, for which a smaller application does as well. */
const QUICK_SHRINK = 20;

/** After the first round, a style is dropped if it takes this many times its contender's best. */
const HOPELESS = 1.5;

/** After this many rounds, only each contender's best style goes on, and only the peers near the fastest. */
const HEATS = 3;
const DISTANT = 1.5;

const execute = promisify(execFile);
let calmPace;

/** Each version of Node has a pace of its own. */
async function paceOf(node) {
  const program = `import { bestPace } from ${JSON.stringify(PACE)}; console.log(bestPace());`;
  return Number((await execute(node, ['--input-type=module', '--eval', program])).stdout);
}

async function measureOnce({ id, subject, meter, flags = [], ...scenario }, { contender, style }, settings) {
  const { quick, node, clock } = settings;
  const options = { ...scenario.options, ...contender.options, style };
  if (quick && options.size) options.size /= QUICK_SHRINK;
  const job = JSON.stringify({ subject, meter, options, quick, clock, calmPace });
  try {
    const { stdout } = await execute(node, ['--expose-gc', ...flags, WORKER, job]);
    return JSON.parse(stdout);
  } catch (error) {
    throw new Error(
      `${contender.name}${style ? ` (${style})` : ''} failed in "${id}":\n${error.stderr || error.message}`,
    );
  }
}

/** A disturbed sample is taken once more. Only the machine's pace decides which counts, never the figure. */
async function measureCalmly(scenario, entrant, settings) {
  calmPace ??= settings.quick ? 0 : await paceOf(settings.node);
  const first = await measureOnce(scenario, entrant, settings);
  if (isCalm(first.pace, calmPace)) return first.figure;
  const second = await measureOnce(scenario, entrant, settings);
  return (second.pace < first.pace ? second : first).figure;
}

/**
 * A disturbance only ever adds time, so the figure is a low sample: the second best of nine, or the best of fewer.
 * `spread` is how far the median lies above it.
 */
function summarize({ contender: { name, peer }, style, samples }) {
  const sorted = samples.toSorted((a, b) => a - b);
  const figure = sorted[(sorted.length - 1) >> 3];
  return { name, peer, style, figure, spread: sorted[sorted.length >> 1] / figure - 1, samples };
}

const figureOf = (entrant) => summarize(entrant).figure;

const bestOf = (entrants, contender) =>
  entrants.filter((entrant) => entrant.contender === contender).sort((a, b) => figureOf(a) - figureOf(b))[0];

/** Runs a scenario's contenders in interleaved rounds, so that a slow spell of the machine hits them alike. */
export async function measure(scenario, { quick, node, onProgress, ...chosen }) {
  const { id, title, meter, contenders, rival } = scenario;
  const rounds = quick ? 1 : (chosen.rounds ?? scenario.rounds ?? 9);
  const clock = chosen.clock ?? (meter === 'steady' ? 'cpu' : 'elapsed');
  let entrants = contenders.flatMap((contender) =>
    (contender.styles?.length ? contender.styles : [undefined]).map((style) => ({ contender, style, samples: [] })),
  );
  let running = entrants;

  // Timed processes run one at a time, so that they do not disturb each other.
  const limit = pLimit(quick ? availableParallelism() : 1);
  for (let round = 1; round <= rounds; round++) {
    await limit.map(round % 2 ? running : running.toReversed(), async (entrant) => {
      onProgress(`round ${round}/${rounds}: ${entrant.contender.name}`);
      entrant.samples.push(await measureCalmly(scenario, entrant, { quick, node, clock }));
    });
    if (round === 1) {
      running = entrants = entrants.filter(
        (one) => figureOf(one) <= HOPELESS * figureOf(bestOf(entrants, one.contender)),
      );
    } else if (round === HEATS) {
      entrants = contenders.map((contender) => bestOf(entrants, contender));
      const fastest = Math.min(...entrants.filter(({ contender }) => contender.peer).map(figureOf));
      const matters = ({ contender }) => !contender.peer || contender.name === rival;
      running = entrants.filter((entrant) => matters(entrant) || figureOf(entrant) <= DISTANT * fastest);
    }
  }
  const results = contenders.map((contender) => summarize(bestOf(entrants, contender)));
  const isSize = meter === 'bytes' || meter === 'heapPerBean';
  return { id, title, unit: isSize ? 'B' : 'ns', clock: isSize ? undefined : clock, results };
}

import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import { bestPace, isCalm } from './pace.js';

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url));

/** A quick run only checks results, for which a smaller application does as well. */
const QUICK_SHRINK = 20;

/** A style that takes this many times its contender's best in the first round is not run again. */
const HOPELESS = 2;

/** How often a sample is taken before the least disturbed one has to do. */
const ATTEMPTS = 3;

const execute = promisify(execFile);
let calmPace;

async function measureOnce({ id, subject, meter, flags = [], ...scenario }, { contender, style }, quick) {
  const options = { ...scenario.options, ...contender.options, style };
  if (quick && options.size) options.size /= QUICK_SHRINK;
  const job = JSON.stringify({ subject, meter, options, quick, calmPace });
  try {
    const { stdout } = await execute(process.execPath, ['--expose-gc', ...flags, WORKER, job]);
    return JSON.parse(stdout);
  } catch (error) {
    throw new Error(
      `${contender.name}${style ? ` (${style})` : ''} failed in "${id}":\n${error.stderr || error.message}`,
    );
  }
}

/** Only the machine's pace decides which attempt counts, never the figure. */
async function measureCalmly(scenario, entrant, quick) {
  calmPace ??= quick ? 0 : bestPace();
  let calmest;
  for (let attempt = 0; attempt < ATTEMPTS && !(calmest && isCalm(calmest.pace, calmPace)); attempt++) {
    const sample = await measureOnce(scenario, entrant, quick);
    if (!calmest || sample.pace < calmest.pace) calmest = sample;
  }
  return calmest.figure;
}

function summarize({ contender: { name, peer }, style, samples }) {
  const sorted = samples.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return { name, peer, style, median, spread: (sorted.at(-1) - sorted[0]) / 2 / median, samples };
}

/** Runs a scenario's contenders in interleaved rounds, so that a slow spell of the machine hits them alike. */
export async function measure(scenario, { rounds, quick, onProgress }) {
  let entrants = scenario.contenders.flatMap((contender) =>
    (contender.styles?.length ? contender.styles : [undefined]).map((style) => ({ contender, style, samples: [] })),
  );
  const bestOf = (contender) =>
    entrants
      .filter((entrant) => entrant.contender === contender)
      .map(summarize)
      .sort((a, b) => a.median - b.median)[0];

  // Timed processes run one at a time, so that they do not disturb each other.
  const limit = pLimit(quick ? availableParallelism() : 1);
  for (let round = 1; round <= rounds; round++) {
    await limit.map(round % 2 ? entrants : entrants.toReversed(), async (entrant) => {
      onProgress(`round ${round}/${rounds}: ${entrant.contender.name}`);
      entrant.samples.push(await measureCalmly(scenario, entrant, quick));
    });
    if (round === 1) {
      entrants = entrants.filter(({ contender, samples }) => samples[0] <= HOPELESS * bestOf(contender).median);
    }
  }
  const { id, title, meter } = scenario;
  const results = scenario.contenders.map(bestOf);
  const unit = meter === 'bytes' || meter === 'heapPerBean' ? 'B' : 'ns';
  return { id, title, unit, results, verdicts: quick ? [] : scenario.targets.map((target) => target(results)) };
}

// What we hold Sinter to, for `--targets`. Each is a ratio within one run, with all validation on.

/**
 * @typedef {{ name: string, style?: string, peer?: boolean, figure: number }} Result
 * @typedef {{ target: string, measured: string, met: boolean }} Verdict
 * @typedef {(results: Result[]) => Verdict | undefined} Target
 * It takes a scenario's results, Sinter's first, and gives nothing if whom it compares with did not run.
 */

const times = (ratio) => `${ratio.toFixed(2)}×`;

/** @returns {Target} at least `factor` times the speed of the contender called `name`, or of the fastest peer. */
const speed = (factor, name) => (results) => {
  const rivals = results.filter((result) => (name ? result.name === name : result.peer));
  const [rival] = rivals.sort((a, b) => a.figure - b.figure);
  if (!rival) return undefined;
  const ratio = rival.figure / results[0].figure;
  return {
    target: `at least ${factor}×`,
    measured: `${times(ratio)} the speed of ${rival.name}`,
    met: ratio >= factor,
  };
};

/** @returns {Target} at most `factor` times the cost of the contender called `name`. */
const cost = (factor, name) => (results) => {
  const rival = results.find((result) => result.name === name);
  if (!rival) return undefined;
  const ratio = results[0].figure / rival.figure;
  return { target: `at most ${factor}×`, measured: `${times(ratio)} the cost of ${name}`, met: ratio <= factor };
};

/** @returns {Target} at most `limit` kilobytes. */
const kilobytes = (limit) => (results) => {
  const size = results[0].figure / 1000;
  return { target: `at most ${limit} kB`, measured: `${size.toFixed(1)} kB`, met: size <= limit };
};

const each = (ids, ...targets) => Object.fromEntries(ids.map((id) => [id, targets]));
const LOOKUPS = ['singleton', 'transient', 'mixed', 'tree'];

/** The targets of each scenario, by its id. */
const targetsOn = (nodeMajor) => ({
  ...each(LOOKUPS, cost(1.25, 'by hand')),
  request: [speed(nodeMajor > 20 ? 1 : 1.5, 'InferDI')],
  import: [cost(0.5, 'tsyringe')],
  start: [speed(1.3, 'tsyringe')],
  reboot: [speed(0.5, 'tsyringe')],
  ...each(['boot-1k', 'boot-10k'], speed(1, 'tsyringe')),
  'boot-observed': [cost(1.5, 'plain boot')],
  ...each(['scale-time', 'scale-heap'], cost(1.5, '10,000 beans')),
  fire: [cost(1.5, 'eventemitter3')],
  'fire-async': [speed(2), cost(1.5, 'await loop')],
  'fire-async-request': [cost(1.5, 'no request bean')],
  proxy: [cost(1.25, 'by hand')],
  interceptor: [cost(2, 'by hand')],
  invoker: [cost(2, 'get and a call')],
  ...each(['qualified', 'instance', 'produce-with'], cost(2, 'plain lookup')),
  ...each(
    [...LOOKUPS, 'request'].map((id) => `no-codegen-${id}`),
    speed(1),
  ),
  size: [kilobytes(57)],
});

/** @returns {Verdict[]} how a measured scenario did, on this version of Node. */
export function judge({ id, results }, nodeVersion) {
  const targets = targetsOn(Number.parseInt(nodeVersion.slice(1)))[id] ?? [];
  return targets.flatMap((target) => target(results) ?? []);
}

// A target takes a scenario's results, Sinter's first, and says how Sinter did.

/**
 * @typedef {{ name: string, style?: string, peer?: boolean, median: number }} Result
 * @typedef {{ target: string, measured: string, met: boolean }} Verdict
 * @typedef {(results: Result[]) => Verdict} Target
 */

/** A row that comes this close to the hand-written code has passed, whatever the peers do. */
const CLOSE_TO_HAND = 1.25;

const times = (ratio) => `${ratio.toFixed(2)}×`;

/** @returns {Target} at least `factor` times the speed of the fastest peer. */
export const faster = (factor) => (results) => {
  const [best] = results.filter(({ peer }) => peer).sort((a, b) => a.median - b.median);
  const ratio = best.median / results[0].median;
  return {
    target: `${factor}× the fastest peer's speed`,
    measured: `${times(ratio)} ${best.name}`,
    met: ratio >= factor,
  };
};

/** @returns {Target} at most `factor` times the cost of the contender called `name`. */
export const within = (factor, name) => (results) => {
  const ratio = results[0].median / results.find((result) => result.name === name).median;
  return { target: `cost at most ${factor}× ${name}`, measured: `${times(ratio)} ${name}`, met: ratio <= factor };
};

/** @returns {Target} `factor` times the speed of the fastest peer, or else close to wiring by hand. */
export const fasterOrCloseToHand = (factor) => (results) => {
  const [peer, hand] = [faster(factor)(results), within(CLOSE_TO_HAND, 'by hand')(results)];
  return {
    target: `${peer.target}, or ${hand.target}`,
    measured: `speed ${peer.measured}, cost ${hand.measured}`,
    met: peer.met || hand.met,
  };
};

/** @returns {Target} at most `limit` kilobytes. */
export const kilobytes = (limit) => (results) => {
  const size = results[0].median / 1000;
  return { target: `at most ${limit} kB`, measured: `${size.toFixed(1)} kB`, met: size <= limit };
};

const UNITS = { ns: ['ns', 'µs', 'ms', 's'], B: ['B', 'kB', 'MB'] };

const CLOCKS = { cpu: 'CPU time', elapsed: 'elapsed time' };

/** A figure to three digits in the unit that suits it: `12.3 µs`. */
export function formatFigure(value, unit) {
  const rounded = Number(value.toPrecision(3));
  const step = Math.max(0, Math.min(Math.floor(Math.log10(rounded) / 3), UNITS[unit].length - 1));
  return `${(rounded / 1000 ** step).toPrecision(3)} ${UNITS[unit][step]}`;
}

/** One scenario as a table: a line for each contender, then one for each verdict. */
export function formatRow({ id, title, unit, results, clock, verdicts = [] }) {
  const lines = results.map(({ name, style = '', figure, spread }) =>
    [
      name.padEnd(16),
      formatFigure(figure, unit).padStart(8),
      `+${Math.round(spread * 100)}%`.padStart(6),
      `${(figure / results[0].figure).toFixed(2)}×`.padStart(9),
      style,
    ].join('  '),
  );
  const outcomes = verdicts.map(({ met, target, measured }) => `${met ? 'met' : 'MISSED'}: ${measured} (${target})`);
  return [
    `${id}: ${title}${clock ? ` (${CLOCKS[clock]})` : ''}`,
    ...[...lines, ...outcomes].map((line) => `  ${line.trimEnd()}`),
    '',
  ].join('\n');
}

/** The last line of a run with `--targets`. */
export function formatSummary(rows) {
  const missed = rows.filter(({ verdicts }) => verdicts.some(({ met }) => !met)).map(({ id }) => id);
  const judged = rows.filter(({ verdicts }) => verdicts.length > 0).length;
  const count = `${judged - missed.length} of ${judged} scenarios met their targets`;
  return missed.length === 0 ? count : `${count}; missed: ${missed.join(', ')}`;
}

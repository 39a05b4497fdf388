const UNITS = { ns: ['ns', 'µs', 'ms', 's'], B: ['B', 'kB', 'MB'] };

/** A figure to three digits in the unit that suits it: `12.3 µs`. */
export function formatFigure(value, unit) {
  const rounded = Number(value.toPrecision(3));
  const step = Math.max(0, Math.min(Math.floor(Math.log10(rounded) / 3), UNITS[unit].length - 1));
  return `${(rounded / 1000 ** step).toPrecision(3)} ${UNITS[unit][step]}`;
}

/** One scenario as a table: a line for each contender, then one for each target. */
export function formatRow({ id, title, unit, results, verdicts }) {
  const lines = results.map(({ name, style = '', median, spread }) =>
    [
      name.padEnd(16),
      formatFigure(median, unit).padStart(8),
      `±${Math.round(spread * 100)}%`.padStart(6),
      `${(median / results[0].median).toFixed(2)}×`.padStart(9),
      style,
    ].join('  '),
  );
  const outcomes = verdicts.map(({ met, target, measured }) => `${met ? 'met' : 'MISSED'}: ${measured} (${target})`);
  return [`${id}: ${title}`, ...[...lines, ...outcomes].map((line) => `  ${line.trimEnd()}`), ''].join('\n');
}

/** The last line of a run. */
export function formatSummary(rows) {
  const missed = rows.filter(({ verdicts }) => verdicts.some(({ met }) => !met)).map(({ id }) => id);
  const count = `${rows.length - missed.length} of ${rows.length} scenarios met their targets`;
  return missed.length === 0 ? count : `${count}; missed: ${missed.join(', ')}`;
}

import { formatFigure } from './report.js';

const COLUMNS = 2;
const PANEL = { width: 440, height: 228 };
const BAR = { left: 122, longest: 240, height: 14, pitch: 20 };
const MARGIN = 16;
const CAPTION = 'Shorter is better. Each panel has its own linear scale; a bar that ends in › is cut off.';

/** Bars stop at this many times Sinter's figure, so that one slow peer does not flatten the rest. */
const CUT_OFF = 12;

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const colourOf = ({ name, peer }) => (name === 'Sinter' ? '#c2410c' : peer ? '#64748b' : '#cbd5e1');

function panel({ title, unit, results }, index) {
  const scale = Math.min(Math.max(...results.map(({ figure }) => figure)), results[0].figure * CUT_OFF);
  const bars = results
    .toSorted((a, b) => a.figure - b.figure)
    .map((result, line) => {
      const y = 24 + line * BAR.pitch;
      const width = Math.max(1, Math.round(Math.min(result.figure / scale, 1) * BAR.longest));
      const label = `${result.figure > scale ? '› ' : ''}${formatFigure(result.figure, unit)}`;
      return (
        `<text x="${BAR.left - 8}" y="${y + 11}" text-anchor="end">${escape(result.name)}</text>` +
        `<rect x="${BAR.left}" y="${y}" width="${width}" height="${BAR.height}" fill="${colourOf(result)}"/>` +
        `<text x="${BAR.left + width + 5}" y="${y + 11}">${label}</text>`
      );
    });
  const x = MARGIN + (index % COLUMNS) * PANEL.width;
  const y = 3 * MARGIN + Math.floor(index / COLUMNS) * PANEL.height;
  const heading = `<text y="12" font-size="14" font-weight="bold">${escape(title)}</text>`;
  return [`<g transform="translate(${x} ${y})">`, heading, ...bars, '</g>'].join('\n');
}

/** An SVG document with a panel of bars for each scenario. */
export function drawChart(rows) {
  const width = 2 * MARGIN + COLUMNS * PANEL.width;
  const height = 3 * MARGIN + Math.ceil(rows.length / COLUMNS) * PANEL.height;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif" font-size="12" fill="#0f172a">
<title>Sinter beside other containers</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${MARGIN}" y="${MARGIN + 10}" fill="#475569">${CAPTION}</text>
${rows.map(panel).join('\n')}
</svg>
`;
}

import type { Arrow, Scene } from './scene.js';

/** More arrows than this are a tangle, and slow to route. */
const MAX_WHOLE = 120;
const KEPT_OF_TANGLE = 80;

/**
 * The arrows that are always drawn. Of a tangle, those are one for each box, so that none looks unconnected, and then
 * those of a problem or the centre, those within the open group, and the heaviest.
 */
export function mainArrows({ nodes, arrows, centre }: Scene): Set<Arrow> {
  const rank = ({ from, to, kind }: Arrow): number =>
    kind === 'ambiguous' || from === centre || to === centre ? 0 : 1 + Number(from.isOutside || to.isOutside);
  const ranked = arrows.toSorted((a, b) => rank(a) - rank(b) || b.edges.length - a.edges.length);
  if (ranked.length <= MAX_WHOLE) return new Set(ranked);
  const main = new Set(
    nodes.flatMap((node) => ranked.find(({ from, to }) => from !== to && (from === node || to === node)) ?? []),
  );
  for (const arrow of ranked) if (main.size < KEPT_OF_TANGLE) main.add(arrow);
  return main;
}

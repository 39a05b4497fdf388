import { describeDeployment } from '../model/describe.js';
import type { DeploymentModel } from '../model/types.js';
import type { Command } from './command.js';
import { wrongCall } from './usage.js';

interface Graph {
  readonly nodes: readonly { id: string; label: string; kind: string; scope: string }[];
  readonly edges: readonly { from: string; to: string; kind: 'injects' | 'declared-by' }[];
}

/** Ids are generated, so that users' names appear only inside quoted labels. Unused built-in beans are left out. */
function graphOf(model: DeploymentModel): Graph {
  const injected = new Set(model.beans.flatMap((bean) => bean.injectionPoints.flatMap((point) => point.resolved)));
  const beans = model.beans.filter((bean) => bean.kind !== 'built-in' || injected.has(bean.id));
  const ids = new Map(beans.map((bean, index) => [bean.id, `n${index}`]));
  return {
    nodes: beans.map(({ id, kind, scope }) => ({ id: ids.get(id)!, label: id, kind, scope })),
    edges: beans.flatMap(({ id, injectionPoints, declaredBy }) => {
      const edge = (to: string, kind: 'injects' | 'declared-by'): Graph['edges'][number] => ({
        from: ids.get(id)!,
        to: ids.get(to)!,
        kind,
      });
      const needed = [...new Set(injectionPoints.flatMap((point) => point.resolved))].map((to) => edge(to, 'injects'));
      return declaredBy === undefined ? needed : [...needed, edge(declaredBy, 'declared-by')];
    }),
  };
}

/**
 * What Mermaid acts on even in quotes or as entity codes: a direction, a formula, an icon, a line break, and its own
 * stand-ins for entities. Each match is the part before the place where a zero-width space disarms it.
 */
const MERMAID_TRIGGERS = /direction(?=\s)|\$(?=\$)|:(?=fa-)|\\(?=n)|ﬂ(?=°)|¶(?=ß)/gu;

/** Mermaid reads HTML, Markdown and its own syntax inside labels, so all but plain characters become entity codes. */
function mermaidText(text: string): string {
  return text
    .replaceAll(MERMAID_TRIGGERS, '$&\u200b')
    .replaceAll(/[^\p{L}\p{N} .,()@]/gu, (character) => `#${character.codePointAt(0)};`);
}

function toMermaid({ nodes, edges }: Graph): string {
  return [
    'flowchart LR',
    ...nodes.map(({ id, label, scope }) => `  ${id}["${mermaidText(label)}<br>${mermaidText(scope)}"]`),
    ...edges.map(({ from, to, kind }) => `  ${from} ${kind === 'injects' ? '-->' : '-. declared by .->'} ${to}`),
  ].join('\n');
}

/** Graphviz reads backslash escapes and HTML entities inside quoted labels. */
function dotText(text: string): string {
  return text
    .replaceAll(/["\\]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll(/\p{Cc}/gu, ' ');
}

function toDot({ nodes, edges }: Graph): string {
  return [
    'digraph beans {',
    '  rankdir=LR;',
    '  node [shape=box, style=rounded];',
    ...nodes.map(({ id, label, scope }) => `  ${id} [label="${dotText(label)}\\n${dotText(scope)}"];`),
    ...edges.map(
      ({ from, to, kind }) => `  ${from} -> ${to}${kind === 'injects' ? '' : ' [style=dashed, label="declared by"]'};`,
    ),
    '}',
  ].join('\n');
}

const FORMATS = new Map<string, (graph: Graph) => string>([
  ['mermaid', toMermaid],
  ['dot', toDot],
  ['json', (value) => JSON.stringify(value, undefined, 2)],
]);

export const graph: Command = {
  operands: [],
  options: ['format'],
  async run({ options: { format = 'mermaid' }, inspect }) {
    const render = FORMATS.get(format);
    if (render === undefined)
      throw wrongCall(`There is no format "${format}". Choose from: ${[...FORMATS.keys()].join(', ')}`);
    return render(graphOf(describeDeployment(await inspect())));
  },
};

import { describeDeployment } from '../model/describe.js';
import type { DeploymentModel, OriginModel } from '../model/types.js';
import type { Command } from './command.js';
import { wrongCall } from './usage.js';

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly kind: 'injects' | 'declared-by';
  readonly fault?: 'ambiguous';
}

interface Graph {
  readonly nodes: readonly ({ id: string; label: string; kind: string; scope: string } & OriginModel)[];
  readonly edges: readonly Edge[];
  /** What beans need and no bean supplies. It stands apart, so that each node is a bean and each edge joins two. */
  readonly unsatisfied: readonly { from: string; site: string; type: string; qualifiers: readonly string[] }[];
}

/** Ids are generated, so that users' names appear only inside quoted labels. Unused built-in beans are left out. */
function graphOf(model: DeploymentModel): Graph {
  const injected = new Set(model.beans.flatMap((bean) => bean.injectionPoints.flatMap((point) => point.resolved)));
  const beans = model.beans.filter((bean) => bean.kind !== 'built-in' || injected.has(bean.id));
  const ids = new Map(beans.map((bean, index) => [bean.id, `n${index}`]));
  return {
    nodes: beans.map(({ id, kind, scope, place, module }) => ({
      id: ids.get(id)!,
      label: id,
      kind,
      scope,
      place,
      module,
    })),
    edges: beans.flatMap(({ id, injectionPoints, declaredBy }) => {
      const edge = (to: string, kind: Edge['kind']): Edge => ({ from: ids.get(id)!, to: ids.get(to)!, kind });
      const tied = injectionPoints.flatMap(({ fault, resolved }) => (fault === 'ambiguous' ? resolved : []));
      const needed = [...new Set(injectionPoints.flatMap((point) => point.resolved))].map((to): Edge => ({
        ...edge(to, 'injects'),
        fault: tied.includes(to) ? 'ambiguous' : undefined,
      }));
      return declaredBy === undefined ? needed : [...needed, edge(declaredBy, 'declared-by')];
    }),
    unsatisfied: beans.flatMap(({ id, injectionPoints }) =>
      injectionPoints
        .filter(({ fault }) => fault === 'unsatisfied')
        .map(({ site, type, qualifiers }) => ({ from: ids.get(id)!, site, type, qualifiers })),
    ),
  };
}

/** A graph as it is drawn: what is missing has a node too, and an edge has at most one label. */
interface Drawing {
  readonly nodes: readonly { id: string; lines: readonly string[]; missing?: boolean }[];
  readonly edges: readonly { from: string; to: string; label?: 'declared by' | 'ambiguous' | 'unsatisfied' }[];
}

function draw({ nodes, edges, unsatisfied }: Graph): Drawing {
  const missing = new Map<string, Drawing['nodes'][number]>();
  const loose = unsatisfied.map(({ from, type, qualifiers }): Drawing['edges'][number] => {
    const lines = [type, qualifiers.join(' ')];
    const key = JSON.stringify(lines);
    if (!missing.has(key)) missing.set(key, { id: `m${missing.size}`, lines, missing: true });
    return { from, to: missing.get(key)!.id, label: 'unsatisfied' };
  });
  const joined = edges.map(({ from, to, kind, fault }): Drawing['edges'][number] => ({
    from,
    to,
    label: kind === 'injects' ? fault : 'declared by',
  }));
  return {
    nodes: [...nodes.map(({ id, label, scope }) => ({ id, lines: [label, scope] })), ...missing.values()],
    edges: [...joined, ...loose],
  };
}

function isFault({ label }: Drawing['edges'][number]): boolean {
  return label === 'ambiguous' || label === 'unsatisfied';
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

function toMermaid({ nodes, edges }: Drawing): string {
  const faults = edges.flatMap((edge, index) => (isFault(edge) ? [index] : []));
  return [
    'flowchart LR',
    ...nodes.map(({ id, lines }) => `  ${id}["${lines.map(mermaidText).join('<br>')}"]`),
    ...edges.map(({ from, to, label }) => `  ${from} ${label ? `-. ${label} .->` : '-->'} ${to}`),
    ...nodes.filter(({ missing }) => missing).map(({ id }) => `  style ${id} stroke:red,stroke-dasharray:4`),
    ...(faults.length > 0 ? [`  linkStyle ${faults.join(',')} stroke:red`] : []),
  ].join('\n');
}

/** Graphviz reads backslash escapes and HTML entities inside quoted labels. */
function dotText(text: string): string {
  return text
    .replaceAll(/["\\]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll(/\p{Cc}/gu, ' ');
}

function toDot({ nodes, edges }: Drawing): string {
  return [
    'digraph beans {',
    '  rankdir=LR;',
    '  node [shape=box, style=rounded];',
    ...nodes.map(({ id, lines, missing }) => {
      return `  ${id} [label="${lines.map(dotText).join('\\n')}"${missing ? ', style=dashed, color=red' : ''}];`;
    }),
    ...edges.map((edge) => {
      const style = `style=dashed, label="${edge.label}"${isFault(edge) ? ', color=red, fontcolor=red' : ''}`;
      return `  ${edge.from} -> ${edge.to}${edge.label ? ` [${style}]` : ''};`;
    }),
    '}',
  ].join('\n');
}

const FORMATS = new Map<string, (graph: Graph) => string>([
  ['mermaid', (graph) => toMermaid(draw(graph))],
  ['dot', (graph) => toDot(draw(graph))],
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

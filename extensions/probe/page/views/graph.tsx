import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { beansById } from '../data.js';
import { dependentsOf } from '../edges.js';
import { count, toneOf } from '../format.js';
import type { Box, Drawing } from '../graph/drawing.js';
import { hasModules, isGroup } from '../graph/groups.js';
import { drawLayers } from '../graph/layers.js';
import { Picture } from '../graph/picture.js';
import { drawRing } from '../graph/ring.js';
import { compose, GROUPINGS, type Scene } from '../graph/scene.js';
import { ARROW_FILTERS, DEPTHS, drawable, hubs, select, type Selection } from '../graph/selection.js';
import { Viewport } from '../graph/viewport.js';
import { Picker } from '../picker.js';
import { link, linkHere, refine } from '../route.js';
import { Empty, Filter, Heading, NO_BEANS, type ViewProps } from '../widgets.js';

/** Fewer groups than this read better in layers. */
const MIN_RING = 8;
const groupings = [...GROUPINGS].flatMap(([name, grouping]) => (hasModules || grouping !== 'module' ? [name] : []));
const ARROW_NAMES = new Map([
  ['injects', 'injects'],
  ['ambiguous', 'ambiguous'],
  ['declared-by', 'declared by'],
  ['event', 'fires an event to'],
]);

function draw(scene: Scene): Drawing {
  const groups = scene.nodes.filter(({ item, isOutside }) => isGroup(item) && !isOutside).length;
  const isOverview = scene.centre === undefined && groups >= MIN_RING && groups * 2 > scene.nodes.length;
  return isOverview ? drawRing(scene) : drawLayers(scene);
}

function focusOf({ centre }: Scene, { boxes }: Drawing): Box | undefined {
  return (
    boxes.find(({ node }) => node === centre) ?? boxes.find(({ node, problems }) => problems > 0 && !node.isOutside)
  );
}

/** The way back from what is shown to the whole graph. */
function Trail({ selection: { centre }, scene }: { selection: Selection; scene: Scene }): VNode {
  const steps = [
    { name: 'Whole graph', href: linkHere({ bean: undefined, in: undefined, depth: undefined }) },
    ...(centre === undefined ? [] : [{ name: `around ${centre}`, href: linkHere({ in: undefined }) }]),
    ...scene.trail.slice(1).map(({ name, key }) => ({ name, href: linkHere({ in: key }) })),
  ];
  return (
    <div class="trail" role="navigation" aria-label="Open groups">
      {steps.map(({ name, href }, index) => (index < steps.length - 1 ? <a href={href}>{name}</a> : <b>{name}</b>))}
    </div>
  );
}

/** The bean behind every numeric setting is called `Number`, which alone would be a riddle. */
function hubName(id: string): string {
  const { kind, source } = beansById.get(id) ?? {};
  return kind === 'synthetic' && source !== undefined ? `${id} (${source})` : id;
}

/** A tick for each hub, and for each bean that the user has hidden. */
function Hubs({ params, selection }: { params: URLSearchParams; selection: Selection }): VNode | null {
  const ids = [...new Set([...hubs, ...params.getAll('hide')])].filter((id) => id !== selection.centre);
  const without = (name: string, id: string): string[] => params.getAll(name).filter((other) => other !== id);
  const toggle = (id: string): void => {
    const alsoShown = selection.hidden.has(id) && hubs.includes(id) ? [id] : [];
    refine({ show: [...without('show', id), ...alsoShown], hide: without('hide', id) });
  };
  if (ids.length === 0) return null;
  return (
    <div class="hubs" role="group" aria-label="Hubs">
      <span class="muted">Show hubs:</span>
      {ids.map((id) => (
        <label key={id} title={count(dependentsOf(id).length, 'dependent')}>
          <input type="checkbox" checked={!selection.hidden.has(id)} onChange={() => toggle(id)} />
          {hubName(id)} <small>{dependentsOf(id).length}</small>
        </label>
      ))}
    </div>
  );
}

function Legend({ selection, scene, drawing }: { selection: Selection; scene: Scene; drawing: Drawing }): VNode {
  const { centre, beans } = selection;
  const kinds = new Set<string>(scene.arrows.map(({ kind }) => kind));
  const unnamedScopes = drawing.boxes.flatMap(({ node: { item }, note }) =>
    note === undefined && !isGroup(item) ? [beansById.get(item)!.scope] : [],
  );
  const spare = drawing.lines.filter(({ isSpare }) => isSpare).length;
  return (
    <p class="legend">
      <span>
        {scene.trail.length > 1 && `${scene.trail.at(-1)!.beans.length} of `}
        {count(beans.length, 'bean')}
        {centre !== undefined && ` around ${centre}`}
      </span>
      {[...ARROW_NAMES].map(
        ([kind, name]) =>
          kinds.has(kind) && (
            <span>
              <i class={kind} /> {name}
            </span>
          ),
      )}
      {[...new Set(unnamedScopes)].sort().map((scope) => (
        <span class={`swatch ${toneOf(scope)}`}>{scope}</span>
      ))}
      {scene.nodes.some(({ isOutside }) => isOutside) && <span>dashed: outside</span>}
      {spare > 0 && <span>Point at a box for its share of {count(spare, 'more arrow')}.</span>}
    </p>
  );
}

function whyEmpty(params: URLSearchParams): string {
  if (drawable.length === 0) return NO_BEANS;
  if (params.get('arrows') === 'Events only') return 'No bean injects an emitter whose events another observes.';
  return 'Every bean is hidden. Tick one above to show it.';
}

export function GraphView({ params }: ViewProps): VNode {
  const address = params.toString();
  // The page renders again with each poll, and laying out is the costly part.
  const { selection, scene, drawing, picture } = useMemo(() => {
    const selection = select(params);
    const scene = compose(selection, params);
    const drawing = draw(scene);
    return { selection, scene, drawing, picture: <Picture key={address} drawing={drawing} centre={scene.centre} /> };
  }, [address]);
  const { centre } = selection;
  const wanted = params.get('bean');
  const open = params.get('in') ?? '';

  return (
    <>
      <Heading title="Graph">
        <Picker
          label="Centre on a bean"
          names={drawable}
          chosen={centre}
          onChoose={(bean) => (location.hash = linkHere({ bean, in: undefined, by: undefined }))}
        />
        {centre !== undefined && <Filter params={params} name="depth" label="Depth" unset="1 step" options={DEPTHS} />}
        <Filter params={params} name="by" label="Grouping" unset="Group when large" options={groupings} clears="in" />
        <Filter params={params} name="arrows" label="Arrows" unset="All arrows" options={[...ARROW_FILTERS.keys()]} />
        {centre !== undefined && (
          <>
            <a class="button" href={link('beans', { bean: centre })}>
              Details
            </a>
            <a
              class="button"
              title="Leave this bean out of the graph"
              href={linkHere({ bean: undefined, in: undefined, hide: [...params.getAll('hide'), centre] })}
            >
              Hide
            </a>
          </>
        )}
      </Heading>
      <div class="bearings">
        <Trail selection={selection} scene={scene} />
        <Hubs params={params} selection={selection} />
      </div>
      {wanted !== null && centre === undefined && <p class="muted">There is no bean called {wanted}.</p>}
      {open !== '' && scene.trail.at(-1)!.key !== open && <p class="muted">There is no group called {open}.</p>}
      {scene.nodes.length === 0 ? (
        <Empty>{whyEmpty(params)}</Empty>
      ) : (
        <div class="card graph">
          <Viewport drawing={drawing} focus={focusOf(scene, drawing)}>
            {picture}
          </Viewport>
          <Legend selection={selection} scene={scene} drawing={drawing} />
        </div>
      )}
    </>
  );
}

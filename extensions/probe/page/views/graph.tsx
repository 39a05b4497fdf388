import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { beansById, hasFault, model } from '../data.js';
import { count, toneOf } from '../format.js';
import { degreeOf, draw, type Drawing, MAX_NODES, neighbourhood, NODE_HEIGHT } from '../layout.js';
import { link, linkHere, refine } from '../route.js';
import { Viewport } from '../viewport.js';
import { Empty, Filter, Heading, type ViewProps } from '../widgets.js';

/** Nothing has to inject these, so one without an arrow would only be clutter. */
const OPTIONAL_KINDS = ['built-in', 'extension', 'interceptor', 'decorator'];
const everyBean = model.beans
  .filter((bean) => !OPTIONAL_KINDS.includes(bean.kind) || degreeOf(bean.id) > 0)
  .map((bean) => bean.id);
const fitsWhole = everyBean.length <= MAX_NODES;
const bestConnected = everyBean.toSorted((a, b) => degreeOf(b) - degreeOf(a))[0];
const DEPTHS = ['2 steps', '3 steps'];

function Picture({ drawing, centre }: { drawing: Drawing; centre: string | undefined }): VNode {
  const [pointed, setPointed] = useState<string>();
  return (
    <>
      <marker
        id="arrow"
        viewBox="0 0 8 8"
        refX="7"
        refY="4"
        markerWidth="8"
        markerHeight="8"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0,0 L8,4 L0,8 z" />
      </marker>
      {drawing.edges.map(({ from, to, kind, path }) => (
        <path
          class={`edge ${kind} ${[from, to].includes(pointed ?? '') ? 'lit' : ''}`}
          d={path}
          marker-end="url(#arrow)"
        />
      ))}
      {drawing.nodes.map(({ id, label, x, y, width }) => {
        const bean = beansById.get(id)!;
        return (
          <g
            key={id}
            transform={`translate(${x - width / 2} ${y - NODE_HEIGHT / 2})`}
            onPointerEnter={() => setPointed(id)}
            onPointerLeave={() => setPointed(undefined)}
          >
            <a
              class={`node ${hasFault(bean) ? 'tone-red' : toneOf(bean.scope)} ${id === centre ? 'centre' : ''}`}
              href={id === centre ? link('beans', { bean: id }) : linkHere({ bean: id })}
              aria-label={id}
            >
              <title>{id}</title>
              <rect width={width} height={NODE_HEIGHT} rx="8" />
              <text x="14" y="19">
                {label}
              </text>
              <text x="14" y="34" class="scope">
                {bean.scope}
              </text>
            </a>
          </g>
        );
      })}
    </>
  );
}

export function GraphView({ params }: ViewProps): VNode {
  const chosen = beansById.get(params.get('bean') ?? '')?.id;
  const centre = chosen ?? (fitsWhole ? undefined : bestConnected);
  const depth = DEPTHS.indexOf(params.get('depth') ?? '') + 2;
  const ids = useMemo(() => (centre === undefined ? everyBean : neighbourhood(centre, depth)), [centre, depth]);
  const drawing = useMemo(() => draw(ids.slice(0, MAX_NODES), centre), [ids]);
  const choose = (id: string): void => {
    if (id === '' || beansById.has(id)) refine({ bean: id });
  };

  return (
    <>
      <Heading title="Graph">
        <input
          key={chosen}
          type="search"
          data-search
          list="bean-names"
          aria-label="Centre on a bean"
          placeholder="Centre on a bean  ( / )"
          defaultValue={chosen}
          onChange={(event) => choose(event.currentTarget.value)}
        />
        <datalist id="bean-names">
          {everyBean.map((id) => (
            <option value={id} />
          ))}
        </datalist>
        {centre !== undefined && <Filter params={params} name="depth" label="Depth" unset="1 step" options={DEPTHS} />}
        {centre !== undefined && (
          <a class="button" href={link('beans', { bean: centre })}>
            Details
          </a>
        )}
        {centre !== undefined && fitsWhole && (
          <a class="button" href={link('graph', {})}>
            Whole graph
          </a>
        )}
      </Heading>
      {ids.length === 0 ? (
        <Empty>There are no beans to draw.</Empty>
      ) : (
        <div class="card graph">
          <Viewport drawing={drawing} focus={drawing.nodes.find((node) => node.id === centre)}>
            <Picture drawing={drawing} centre={centre} />
          </Viewport>
          <p class="legend">
            <span>
              <i /> injects
            </span>
            <span>
              <i class="dashed" /> declared by
            </span>
            <span>
              {ids.length > MAX_NODES && `the nearest ${MAX_NODES} of `}
              {centre === undefined ? count(ids.length, 'bean') : `${count(ids.length, 'bean')} around ${centre}`}
            </span>
          </p>
        </div>
      )}
    </>
  );
}

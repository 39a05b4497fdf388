import type { FunctionComponent, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Activity } from '../protocol.js';
import { usePoll } from './api.js';
import { applicationBeans, data, isProbes, model } from './data.js';
import { link, useRoute } from './route.js';
import { ThemeSwitch } from './theme.js';
import { BeansView } from './views/beans.js';
import { DurableView } from './views/durable.js';
import { EventsView } from './views/events.js';
import { ExtensionsView } from './views/extensions.js';
import { GraphView } from './views/graph.js';
import { InstancesView } from './views/instances.js';
import { InvocationsView } from './views/invocations.js';
import { ObserversView } from './views/observers.js';
import { ProblemsView, WarningsView } from './views/problems.js';
import { ResolverView } from './views/resolver.js';
import { SettingsView } from './views/settings.js';
import type { ViewProps } from './widgets.js';

interface View {
  readonly title: string;
  readonly component: FunctionComponent<ViewProps>;
  readonly size?: number;
}

const problems: View = { title: 'Problems', component: ProblemsView, size: model.problems.length };
const warnings: View = { title: 'Warnings', component: WarningsView, size: model.warnings.length };
const liveViews: View[] = [
  { title: 'Events', component: EventsView },
  { title: 'Instances', component: InstancesView },
  { title: 'Invocations', component: InvocationsView },
];
const views: View[] = [
  ...(model.problems.length > 0 ? [problems] : []),
  { title: 'Beans', component: BeansView, size: applicationBeans.length },
  { title: 'Graph', component: GraphView },
  { title: 'Resolver', component: ResolverView },
  { title: 'Extensions', component: ExtensionsView, size: model.extensions.length },
  {
    title: 'Observers',
    component: ObserversView,
    size: model.observers.filter((observer) => !isProbes(observer)).length,
  },
  ...(data.live ? liveViews : []),
  { title: 'Settings', component: SettingsView },
  ...(data.live?.durable ? [{ title: 'Durable', component: DurableView }] : []),
  ...(model.warnings.length > 0 ? [warnings] : []),
];

const DIGITS = 9;

function pathOf(view: View): string {
  return view.title.toLowerCase();
}

/** A digit opens that view, `/` goes to the search box and Escape leaves it. */
function onShortcut(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof HTMLElement && event.target.matches('input:not([type=checkbox]), select')) {
    if (event.key === 'Escape') event.target.blur();
  } else if (event.key === '/') {
    event.preventDefault();
    document.querySelector<HTMLElement>('[data-search]')?.focus();
  } else {
    const view = views[Number(event.key) - 1];
    if (view) location.hash = link(pathOf(view), {});
  }
}

function Status({ connected, paused }: { connected: boolean; paused: boolean }): VNode {
  const status = (tone: string, text: string): VNode => (
    <span role="status" class={`status tone-${tone}`}>
      {text}
    </span>
  );
  if (model.problems.length > 0) return status('red', 'Boot failed');
  if (!data.live) return status('blue', 'Report');
  if (paused) return status('amber', 'Paused');
  return connected ? status('green', 'Live') : status('red', 'Disconnected');
}

export function App(): VNode {
  const route = useRoute();
  const [paused, setPaused] = useState(false);
  const { value: activity, connected } = usePoll<Activity>('activity', paused);
  const current = views.find((view) => pathOf(view) === route.view) ?? views[0]!;

  useLayoutEffect(() => {
    // The application has restarted, and may have other beans.
    if (activity !== undefined && activity.boot !== data.live?.boot) location.reload();
  }, [activity?.boot]);
  useLayoutEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);
  useLayoutEffect(() => {
    // An address without a known view shows the first; name it, so that links made from here are whole.
    if (pathOf(current) !== route.view) history.replaceState(null, '', link(pathOf(current), {}));
    document.title = `${current.title} · ${data.title} · Sinter Probe`;
  }, [current, route.view]);

  return (
    <>
      <aside class="sidebar">
        <div class="brand">
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <circle cx="12" cy="7.5" r="5.5" />
            <circle cx="6.8" cy="16.5" r="5.5" />
            <circle cx="17.2" cy="16.5" r="5.5" />
          </svg>
          <div>
            <strong>Sinter Probe</strong>
            <small>{data.title}</small>
          </div>
        </div>
        <nav aria-label="Views">
          {views.map((view, index) => (
            <a
              href={link(pathOf(view), {})}
              aria-current={view === current ? 'page' : undefined}
              aria-keyshortcuts={index < DIGITS ? String(index + 1) : undefined}
            >
              <kbd aria-hidden="true">{index < DIGITS && index + 1}</kbd>
              {view.title}
              <small>{view.size}</small>
            </a>
          ))}
        </nav>
        <footer>
          <Status connected={connected} paused={paused} />
          {data.live && <button onClick={() => setPaused(!paused)}>{paused ? 'Resume' : 'Pause'}</button>}
          <ThemeSwitch />
        </footer>
      </aside>
      <main>
        <current.component params={route.params} activity={activity} paused={paused} />
      </main>
    </>
  );
}

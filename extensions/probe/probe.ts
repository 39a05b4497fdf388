import type { IncomingMessage, ServerResponse } from 'node:http';
import { Startup } from 'sinter';
import {
  AfterDeploymentValidation,
  BeforeBeanDiscovery,
  BeforeShutdown,
  defineExtension,
  type Extension,
  type Observe,
} from 'sinter/spi';
import { refusalOf } from './access.js';
import { appendToPage, renderBar } from './bar.js';
import { recordInvocations } from './invocations.js';
import { type ProbeOptions, type Settings, settingsFrom } from './options.js';
import { isUnder, respond, targetOf } from './routes.js';
import { type OwnServer, serve } from './server.js';
import { Session } from './session.js';
import { shorten } from './text.js';
import { Tracer } from './tracer.js';

/** The extension, with the means to reach its page. If it serves several containers, the page shows the newest. */
export interface Probe extends Extension {
  /** The page's address on Probe's own port, while the container runs. `undefined` without the option `port`. */
  readonly url: string | undefined;
  /** Serves the page at `path`, as a `node:http` listener or as middleware. Other requests go to `next`, or get a 404. */
  readonly handler: (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
  /** Middleware that gives each request an invocation tree, and each HTML page a small link to that tree. */
  readonly bar: (request: IncomingMessage, response: ServerResponse, next: () => void) => void;
}

interface Running {
  readonly session: Session;
  readonly server: OwnServer | undefined;
}

/** Before other extensions can create beans unseen. */
const FIRST = -1_000_000;
/** Once nothing else can fail the boot and leave the port open. */
const LAST = 1_000_000;

function refuseProduction(event: BeforeBeanDiscovery): void {
  event.addProblem(
    'Probe shows the inside of the application, and does not start under NODE_ENV=production. ' +
      'Leave probe() out there, or pass { force: true }.',
  );
}

/** Follows one boot, and keeps its container in `running` for as long as it runs. */
function follow(on: Observe, settings: Settings, running: Set<Running>): void {
  if (process.env.NODE_ENV === 'production' && !settings.force) return on(BeforeBeanDiscovery, refuseProduction);
  const tracer = new Tracer(settings.logSize);
  if (settings.invocations) recordInvocations(on, tracer, settings);

  let session: Session;
  let entry: Running | undefined;
  on(
    AfterDeploymentValidation,
    (_, manager) => {
      if (!manager.validating) session = new Session(manager, settings, tracer);
    },
    { priority: FIRST },
  );
  on(
    Startup,
    async () => {
      const { port } = settings;
      const server =
        port === undefined ? undefined : await serve(port, (_, response) => respond(response, '', settings, session));
      running.add((entry = { session, server }));
    },
    { priority: LAST },
  );
  on(BeforeShutdown, async () => {
    if (entry === undefined) return;
    running.delete(entry);
    await entry.server?.close();
  });
}

/** A live, read-only page about the container, for development. Give it a `port`, or mount its `handler`. */
export function probe(options: ProbeOptions = {}): Probe {
  const settings = settingsFrom(options);
  const running = new Set<Running>();
  const newest = (): Running | undefined => [...running].at(-1);

  const handler: Probe['handler'] = (request, response, next) => {
    if (next !== undefined && !isUnder(settings.path, request)) return next();
    respond(response, settings.path, settings, newest()?.session);
  };

  const bar: Probe['bar'] = (request, response, next) => {
    const current = newest();
    if (current === undefined || isUnder(settings.path, request) || refusalOf(request, settings) !== undefined)
      return next();
    const { path, query } = targetOf(request);
    const span = current.session.tracer.beginTree(
      `${request.method} ${path}`,
      settings.showValues && query ? shorten(query) : undefined,
    );
    response.once('close', () => span.end(response.statusCode >= 500 ? `status ${response.statusCode}` : undefined));
    appendToPage(response, () => renderBar(current.server?.url ?? `${settings.path}/`, span.call));
    span.within(next);
  };

  const extension = Object.assign(
    defineExtension('probe', (on) => follow(on, settings, running)),
    { handler, bar },
  );
  return Object.defineProperty(extension, 'url', { get: () => newest()?.server?.url }) as Probe;
}

import { Bootstrap } from 'sinter';
import { withRequestScope } from 'sinter/fetch';
import { http } from 'sinter/http';
import { GuestBook, Visitor } from './beans';

/** The beans that routes and pages use. */
interface Services {
  guestBook: GuestBook;
}

type Handler = (services: Services, request: Request) => Response | Promise<Response>;

interface Application {
  services: Services;
  serve(request: Request, handler: Handler): Promise<Response>;
}

async function start(): Promise<Application> {
  const container = await new Bootstrap().beanClasses(GuestBook, Visitor).extensions(http()).initialize();
  const services = { guestBook: container.get(GuestBook) };
  const serve = withRequestScope(container, (request, handler: Handler) => handler(services, request));
  return { services, serve };
}

// Next.js evaluates this module once for each kind of bundle and again after a hot reload, each time with classes of
// its own. So the first to be used starts the application, and the others get instances from it rather than ask by class.
const shared = globalThis as { application?: Promise<Application> };

/** Starts on first use, so that `next build` opens nothing. A start that failed is tried again. */
export function application(): Promise<Application> {
  return (shared.application ??= start().catch((error: unknown) => {
    delete shared.application;
    throw error;
  }));
}

/** Makes a route handler that runs in a request scope. */
export function route(handler: Handler): (request: Request) => Promise<Response> {
  return async (request) => (await application()).serve(request, handler);
}

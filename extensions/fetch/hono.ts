import type { Container } from 'sinter';
import type { RequestScopeOptions } from '../http/options.js';
import { FetchGate } from './fetch-gate.js';

/** The part of Hono's context that is known without Hono's types. Annotate `session`'s parameter for the rest. */
export interface HonoContextLike {
  readonly req: { readonly raw: Request; header(name: string): string | undefined };
  readonly finalized: boolean;
  get res(): Response;
  set res(response: Response | undefined);
}

/** Hono middleware that does what `withRequestScope` does. The options are called with Hono's context. */
export function honoRequestScope<Context extends HonoContextLike = HonoContextLike>(
  container: Container,
  options: RequestScopeOptions<Context> = {},
): (context: HonoContextLike, next: () => Promise<void>) => Promise<Response | void> {
  const gate = new FetchGate(container, options, 'honoRequestScope()');
  return async (context, next) => {
    const response = await gate.serve(context as Context, context.req.raw, async () => {
      await next();
      return context.finalized ? context.res : undefined;
    });
    if (!context.finalized) return response;
    // Hono would merge the new response with one that it has, and so turn every body into a stream.
    context.res = undefined;
    context.res = response as Response;
  };
}

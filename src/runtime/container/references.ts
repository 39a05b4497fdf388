import type { Point } from '../../beans/point.js';
import { describeValue } from '../../metadata/types.js';
import { requireNotThenable } from '../later.js';
import { currentAsker } from '../lifetimes/activity.js';
import { Lifetime } from '../lifetimes/lifetime.js';
import { hasEnded, type Owner } from '../lifetimes/owner.js';
import type { Provider } from '../plans/provider.js';
import type { Providers } from '../plans/providers.js';

/** A value, out of reach of the promise that carries it. That of a dependent bean is its `Lifetime`. */
export interface Reference {
  readonly value: unknown;
}

/** Who owns what a lookup makes. The container takes over from an owner that has ended. */
export function heirOf(owner: Owner | undefined, { lifetimes }: Providers): Owner | undefined {
  return owner && hasEnded(owner) ? lifetimes.root : owner;
}

/** What `getAsync` and `createAsync` give. `close()` waits for all of it. */
export async function referenceAsync(
  providers: Providers,
  provider: Provider,
  owner: Owner | undefined,
  point: Point,
  assisted?: unknown[],
): Promise<Reference> {
  const { lifetimes, prerequisites } = providers;
  const { bean } = provider;
  const context = { async: true, assisted, askedBy: currentAsker() };
  const heir = heirOf(owner, providers);
  lifetimes.foreground.begin();
  let reference: Reference | undefined;
  try {
    await prerequisites.prepare(bean, { async: true, askedBy: context.askedBy });
    lifetimes.state.assertRunning();
    reference = bean.proxied ? { value: provider.get() } : await provider.acquire(context, heir, point);
    requireNotThenable(reference.value, `getAsync() of ${bean.bean.toString()}`, 'Use get(), or inject it.');
    return reference;
  } catch (error) {
    if (reference instanceof Lifetime && bean.dependent) await lifetimes.discard(reference);
    throw error;
  } finally {
    lifetimes.foreground.end();
  }
}

/**
 * Destroys a dependent object, or the instance behind a proxy. A producer may have handed out either of them again, so
 * what `owner` holds goes first. `mayGive` says which beans the caller can have the value from.
 */
export async function destroyValue(
  providers: Providers,
  value: unknown,
  owner?: Owner,
  mayGive: (provider: Provider) => boolean = () => true,
): Promise<void> {
  const { lifetimes } = providers;
  const { claims } = lifetimes;
  lifetimes.state.assertRunning();
  const held = claims.heldBy(heirOf(owner, providers), value);
  const proxied = providers.behind(value);
  if (!held && proxied && mayGive(proxied)) return proxied.destroyCurrent();
  const doomed = held ?? claims.first(value);
  if (doomed) return held || mayGive(doomed.origin as Provider) ? lifetimes.destroyOrReject(doomed) : undefined;
  const suspects = owner ? [] : claims.suspectsOf(value);
  if (suspects.length === 0) return;
  throw new TypeError(
    `destroy() cannot tell which product of ${suspects.join(' or ')} ${describeValue(value)} is, since a primitive has no identity. Take it from select(Type).handle(), and destroy the handle.`,
  );
}

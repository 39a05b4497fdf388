import { describeBean } from '../../beans/describe-bean.js';
import type { LinkedBean } from '../../beans/linked-bean.js';
import { abridge } from '../../errors/block.js';
import { AsyncBeanError, IllegalStateError } from '../../errors/errors.js';
import { renderBlock } from '../../errors/problem.js';
import { nameOf } from '../../metadata/types.js';
import { activeLifetime } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';

/** Traceless beans are left out, so that the path is the same before and after they are compiled. */
function describePath(askedBy: Lifetime | undefined, rest: readonly LinkedBean[]): string {
  const path = [...rest];
  for (let link = askedBy; link; link = link.askedBy) if (!link.origin.traceless) path.unshift(link.bean);
  return abridge(path.map(({ bean }) => bean.toString())).join(' -> ');
}

/** The bean, and the dependents below it down to the one that is asynchronous itself. */
function asyncTrail(bean: LinkedBean): LinkedBean[] {
  const cause = bean.creates.find((created) => created.dependent && created.async);
  return cause ? [bean, ...asyncTrail(cause)] : [bean];
}

export function asyncBeanError(linked: LinkedBean, askedBy: Lifetime | undefined): AsyncBeanError {
  const { bean, async, proxied, global } = linked;
  const type = nameOf(bean.declaredType);
  const fix = !async
    ? `a function that makes it returned a promise: declare that function async, mark it @Async() if a decorator wraps it, or use await getAsync(${type})`
    : proxied
      ? `await container.getAsync(${type}) ${global ? 'before calling its proxy' : `earlier in the same @${bean.scope.name} context`}`
      : 'use await getAsync() in place of get(), or createAsync() on a factory';
  const headline = `${describeBean(bean)} is created asynchronously, but was needed at once`;
  return new AsyncBeanError(renderBlock(headline, { path: describePath(askedBy, asyncTrail(linked)), fix }));
}

export function unfinishedError(linked: LinkedBean, askedBy: Lifetime | undefined): IllegalStateError {
  return new IllegalStateError(
    renderBlock(`${describeBean(linked.bean)} was used while it is still being created`, {
      path: describePath(askedBy, [linked]),
      fix: [
        'move the call out of the constructor, initializer or post-construct method that makes it',
        'if that fires an event which needs this bean, send it with post() and observe it with @ObservesAsync',
      ],
    }),
  );
}

/** Where hooks use each other in a circle, one has to come last. Refusing it would cut its own clean-up short. */
export function noteLateUse(held: Lifetime): Lifetime {
  const { bean, state } = held;
  if (state === 'alive' || !bean.destructible || activeLifetime() === held) return held;
  const fix = 'finish such work before closing, or in an observer of Shutdown or of @BeforeDestroyed';
  console.warn(renderBlock(`Sinter warning: ${describeBean(bean.bean)} is used after it was destroyed`, { fix }));
  return held;
}

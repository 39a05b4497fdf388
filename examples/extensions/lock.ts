import { interceptorBinding } from 'sinter';
import { AfterBeanDiscovery, AsyncVariable, defineExtension, ProcessBean } from 'sinter/spi';

/** Lets one call at a time into the locked methods of an instance. The others wait their turn. */
export const Lock = interceptorBinding('Lock', { requires: 'locks' });

export const locks = defineExtension('locks', (on) => {
  /** For each instance: the end of its queue, and the call that has the lock. */
  const queues = new WeakMap<object, { last: Promise<unknown>; holder?: object }>();
  /** The locked calls that the running code is inside of. */
  const entered = new AsyncVariable<readonly object[]>();

  on(ProcessBean, (event) => {
    for (const method of event.annotatedType?.methods ?? []) {
      if (method.async || method.static || !(method.has(Lock) || event.bean.has(Lock))) continue;
      event.addProblem(`${event.bean.toString()}.${String(method.name)}() cannot wait for its @Lock: make it async`);
    }
  });

  on(AfterBeanDiscovery, (event) => {
    event
      .addInterceptor()
      .addBinding(Lock())
      // Outside @Transactional, so that the lock is held until the commit.
      .priority(160)
      .intercept((call) => {
        const target = call.target as object;
        const queue = queues.get(target) ?? { last: Promise.resolve() };
        queues.set(target, queue);
        const outer = entered.get() ?? [];
        // Calls on `this` are intercepted too, and must not wait for their own caller.
        if (queue.holder && outer.includes(queue.holder)) return call.proceed();

        const turn = queue.last.then(async () => {
          queue.holder = call;
          try {
            return await entered.run([...outer, call], () => call.proceed());
          } finally {
            delete queue.holder;
          }
        });
        queue.last = turn.catch(() => {});
        return turn;
      });
  });
});

import { type Annotation, qualifier, type Type } from 'sinter';
import { AfterBeanDiscovery, type Observe } from 'sinter/spi';
import { unsatisfiedPoints } from '../bridge/unsatisfied.js';
import { includesAll } from './qualifiers.js';

/** After `only` has pruned, so that nothing is mocked for a bean that is out. */
const AFTER_PRUNING = 2_100_000;

/** A mock with only a name would also be `Default`, and so compete with the real bean. */
const Mocked = /* @__PURE__ */ qualifier('Mocked');

export type MockFactory = (type: Type) => unknown;

/** Adds one mock for each type and qualifiers that a bean needs and none has. */
export function mockMissing(on: Observe, factory: MockFactory): void {
  on(
    AfterBeanDiscovery,
    (event, manager) => {
      const required = unsatisfiedPoints(manager).filter(({ kind }) => kind === 'bean');
      const mocked: { readonly type: Type; readonly qualifiers: readonly Annotation[] }[] = [];
      // The mock for several qualifiers also serves a point that asks for some of them.
      for (const { type, qualifiers } of required.sort((a, b) => b.qualifiers.length - a.qualifiers.length)) {
        if (mocked.some((known) => known.type === type && includesAll(known.qualifiers, qualifiers))) continue;
        mocked.push({ type, qualifiers });
        const mock = factory(type);
        if (mock !== undefined)
          event
            .addBean()
            .types(type)
            .qualifiers(...qualifiers, Mocked)
            .produceWith([], () => mock);
      }
    },
    { priority: AFTER_PRUNING },
  );
}

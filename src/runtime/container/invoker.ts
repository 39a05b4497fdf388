import type { LinkedBean } from '../../beans/linked-bean.js';
import type { Callable, Member } from '../../metadata/elements.js';
import { describeValue } from '../../metadata/types.js';
import { adoptThenable, after, type Later } from '../later.js';
import type { Owner } from '../lifetimes/owner.js';
import { NOW, supplyAll, take, WHEN_READY, type Shortcut, type Supplier } from '../plans/plan.js';
import { asyncBeansBehind } from '../plans/prerequisites.js';
import type { Providers } from '../plans/providers.js';
import { HOT, Source } from '../plans/source.js';
import type { Target } from '../references/forwarder.js';

/** How a call is put together from what the caller passes and what is looked up. */
export interface InvokerShape {
  readonly member: Member;
  readonly looksUpInstance: boolean;
  /** Of the arguments that are looked up, ascending. */
  readonly positions: readonly number[];
  /** Its inputs are those arguments, and then the instance if that is looked up. It throws if the bean is gone. */
  readonly lookups: () => LinkedBean;
}

function receiverOf(member: Member, instance: unknown): unknown {
  if (member.static) return member.declaringClass;
  if (typeof (instance as Target | undefined)?.[member.name] === 'function') return instance;
  throw new TypeError(
    `The invoker of ${member.describe()} takes the instance first, but got ${describeValue(instance)}. With { lookUpInstance: true } it finds one itself.`,
  );
}

function invoke({ member, looksUpInstance, positions }: InvokerShape, values: unknown[], args: unknown[]): unknown {
  const instance = looksUpInstance ? values[positions.length] : args.shift();
  positions.forEach((position, index) => {
    args.length = Math.max(args.length, position);
    args.splice(position, 0, values[index]);
  });
  return member.invoke(receiverOf(member, instance), args);
}

/** For lookups that need no owner: the call as one would write it by hand. */
function compile(shape: InvokerShape, shortcuts: readonly Shortcut[]): Callable {
  const { member, looksUpInstance, positions } = shape;
  const source = new Source();
  const values = shortcuts.map((shortcut) => {
    const name = source.constant(shortcut);
    return source.assign(`${name}.ready !== undefined ? ${name}.ready : ${name}.get()`);
  });
  const parameters = looksUpInstance ? [] : ['self'];
  const args = Array.from({ length: (positions.at(-1) ?? -1) + 1 }, (_, position) => {
    if (positions.includes(position)) return values[positions.indexOf(position)];
    parameters.push(`a${position}`);
    return `a${position}`;
  });
  const instance =
    values[positions.length] ??
    `${source.constant(receiverOf)}(${source.constant(member)}, ${looksUpInstance ? 'null' : 'self'})`;
  const call = `${instance}[${source.constant(member.name)}](${[...args, '...rest'].join()})`;
  return (
    source.compile([...parameters, '...rest'].join(), call) ?? ((...given) => invoke(shape, shortcuts.map(take), given))
  );
}

export function createInvoker(providers: Providers, shape: InvokerShape): Callable {
  const { lifetimes, prerequisites } = providers;
  const { state } = lifetimes;
  let suppliers: readonly Supplier[] | undefined;
  let asyncBeans: readonly LinkedBean[];
  let calls = 0;

  /** `call` owns the dependents that are made for it. */
  function lookUp(call: Owner, context = WHEN_READY): Later<unknown[]> {
    state.assertRunning();
    if (!suppliers) {
      const linked = shape.lookups();
      suppliers = providers.inputsOf(linked);
      asyncBeans = asyncBeansBehind([linked]).filter(({ global }) => !global);
    }
    const ready = context.async && asyncBeans.length > 0 ? prerequisites.createAll(asyncBeans, context) : undefined;
    return after(ready, () => supplyAll(suppliers!, call, context));
  }

  // The work of a generator begins with its first step and ends with its last.
  const kind: unknown = Reflect.get(shape.member.shape.method!, Symbol.toStringTag);
  if (kind === 'AsyncGeneratorFunction') {
    return async function* (...args) {
      const call = lifetimes.openCall();
      try {
        return yield* (await invoke(shape, await lookUp(call), args)) as AsyncGenerator<unknown, unknown>;
      } finally {
        await lifetimes.discard(call);
      }
    };
  }
  if (kind === 'GeneratorFunction') {
    return function* (...args) {
      const call = lifetimes.openCall();
      try {
        return yield* invoke(shape, lookUp(call, NOW) as unknown[], args) as Generator<unknown, unknown>;
      } finally {
        void lifetimes.discard(call);
      }
    };
  }

  const hot: { call: Callable | undefined } = { call: undefined };
  const interpreted: Callable = (...args) => {
    const call = lifetimes.openCall();
    let direct = false;
    let result: unknown;
    const settled = lifetimes.discardAfter(call, () => {
      const values = lookUp(call);
      const shortcuts = suppliers!.map(({ shortcut }) => shortcut);
      // Compiled code could not wait for it.
      if (values instanceof Promise) calls = -Infinity;
      direct = calls >= 0 && !shortcuts.includes(undefined);
      if (!direct) return after(values, (found) => adoptThenable(invoke(shape, found, args)));
      if (++calls === HOT) hot.call = compile(shape, shortcuts as Shortcut[]);
      result = invoke(shape, values as unknown[], args);
    });
    return direct ? result : settled;
  };
  // Closures of one function share their call sites, so with many invokers V8 would inline none of them.
  const source = new Source();
  const [c0, c1, c2] = [state, hot, interpreted].map((constant) => source.constant(constant));
  return (
    source.compile('...args', `${c0}.assertRunning(), ${c1}.call ? ${c1}.call(...args) : ${c2}(...args)`) ??
    ((...args) => (state.assertRunning(), (hot.call ?? interpreted)(...args)))
  );
}

import {
  Any,
  type BeanManager,
  Default,
  IllegalStateError,
  type InjectionPoint,
  qualifier,
  type Type,
  type TypeRef,
} from 'sinter';
import { AfterBeanDiscovery, checkOptionNames, defineExtension, type Extension } from 'sinter/spi';
import { type ForeignKey, keyOf, requireKeyedTypes } from './keys.js';
import { unsatisfiedPoints } from './unsatisfied.js';

/** After `config()` has added its beans and `defaults()` has decided, so that only what is really missing is borrowed. */
const PRIORITY = 1_500_000;

/** Keeps a borrowed object out of `all()`, where it would pose as the whole of the other container's list. */
const Borrowed = /* @__PURE__ */ qualifier('Borrowed', { explicit: true });

/** The other container, as `borrow` needs it. */
export interface BorrowOptions {
  /** Whether the other container can give this. It is asked at boot, and should create nothing. */
  has(key: ForeignKey): boolean;
  /** Gives the object, each time that one is injected or looked up. It may be async. */
  get(key: ForeignKey): unknown;
  /** Types to borrow though no bean injects them, for the sake of `container.get` and child containers. The default is none. */
  readonly types?: readonly TypeRef[];
}

/** Asks another container for each dependency that no bean satisfies. Sinter never destroys what it has borrowed. */
export function borrow(other: BorrowOptions): Extension {
  checkOptionNames(other, ['has', 'get', 'types'], 'borrow()');
  if (typeof other.has !== 'function' || typeof other.get !== 'function') {
    throw new TypeError(
      'borrow() needs two functions, as in borrow({ has: (key) => old.isBound(key), get: (key) => old.get(key) }).',
    );
  }
  const listed = requireKeyedTypes(other.types ?? [], 'borrow()');
  return defineExtension('borrow', (on) =>
    on(AfterBeanDiscovery, (event, manager) => addBorrowedBeans(event, manager, other, listed), { priority: PRIORITY }),
  );
}

/** The other container knows nothing of qualifiers, so its answer to a qualified point could be the wrong object. */
function isUnqualified({ qualifiers }: InjectionPoint): boolean {
  return qualifiers.every(({ type }) => type === Default || type === Any);
}

function addBorrowedBeans(
  event: AfterBeanDiscovery,
  manager: BeanManager,
  other: BorrowOptions,
  listed: readonly Type[],
): void {
  const points = unsatisfiedPoints(manager).filter(isUnqualified);
  const injected = points.filter(({ kind }) => kind !== 'all' && kind !== 'factory').map(({ type }) => type);
  for (const type of new Set([...injected, ...listed.filter((it) => manager.getBeans(it).length === 0)])) {
    if (isOnOffer(other, type))
      event.addBean().types(type).qualifiers(Default, Borrowed).produceWith([], fetcherOf(other, type));
    else if (listed.includes(type))
      event.addProblem(`"types" lists ${type.name}, which neither container has. Add it to one of them.`);
  }
  for (const point of points.filter(({ kind, type }) => kind === 'all' && isOnOffer(other, type))) {
    event.addWarning(
      `${point.toString()} gets an empty list, since all(${point.type.name}) does not reach into the other container. Move those beans, or fetch the list in a factory().`,
    );
  }
}

function isOnOffer(other: BorrowOptions, type: Type): boolean {
  const key = keyOf(type);
  const answer: unknown = key !== undefined && other.has(key);
  if (typeof (answer as Partial<PromiseLike<unknown>> | undefined)?.then !== 'function') return Boolean(answer);
  throw new TypeError(`has() must answer at once, but returned a promise for ${type.name}.`);
}

/** Caches nothing, so the other container decides which objects are shared. */
function fetcherOf(other: BorrowOptions, type: Type): () => unknown {
  let fetching = false;
  const fetch = (): unknown => {
    if (fetching) {
      throw new IllegalStateError(
        `${type.name} is borrowed from the other container, which needs it from Sinter in turn. Give it a bean here, or break the cycle.`,
      );
    }
    fetching = true;
    try {
      return other.get(keyOf(type)!);
    } finally {
      fetching = false;
    }
  };
  const isAsync = Object.prototype.toString.call(Reflect.get(other, 'get')) === '[object AsyncFunction]';
  return isAsync ? async (): Promise<unknown> => fetch() : fetch;
}

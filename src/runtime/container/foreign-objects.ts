import type { LinkedBean } from '../../beans/linked-bean.js';
import { overrideBindings } from '../../beans/interceptor-bindings.js';
import { PlainObject } from '../../beans/plain-object.js';
import { ONLY_ANY } from '../../beans/qualifiers.js';
import type { ClassRecipe } from '../../beans/recipe.js';
import { AsyncBeanError } from '../../errors/errors.js';
import { adoptingRecipe, defineUnmanaged, outlineUnmanaged } from '../../linking/late-drafts.js';
import { LateLinker, type LinkingStage } from '../../linking/late-linker.js';
import type { Annotation } from '../../metadata/annotation.js';
import type { MemberName } from '../../metadata/declarations.js';
import { Member, type Callable } from '../../metadata/elements.js';
import { NONE } from '../../metadata/lists.js';
import { readType } from '../../metadata/read-type.js';
import type { TypeModel } from '../../metadata/type-model.js';
import { describeValue, isObject, nameOf, type Class } from '../../metadata/types.js';
import { classOfPrototype } from '../../resolution/observer-matching.js';
import type { Handle } from '../../spi/instance.js';
import { after, type Later } from '../later.js';
import { currentAsker } from '../lifetimes/activity.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import { NOW, supplyAll, type CreationalContext } from '../plans/plan.js';
import type { Provider } from '../plans/provider.js';
import type { Providers } from '../plans/providers.js';
import { BeanHandle } from './handle.js';
import { ROOT_POINT } from './lookup.js';
import { referenceAsync } from './references.js';

const NO_CHAIN = { advice: NONE, bindings: NONE };

export function requireObject(value: unknown, caller: string): object {
  if (typeof value === 'object' && value !== null) return value;
  throw new TypeError(`${caller} needs an object, but got ${describeValue(value)}.`);
}

function classOf(object: object): Class {
  const prototype = Reflect.getPrototypeOf(object);
  const type = prototype && Reflect.getPrototypeOf(prototype) ? classOfPrototype(prototype) : Object;
  return type === Object ? PlainObject : type;
}

/** The `Object.prototype` of any realm. */
function isRoot(prototype: object): boolean {
  return Object.hasOwn(prototype, 'isPrototypeOf');
}

/** Those that it has from `Object.create` too. */
function methodsOfPlain(object: object): Member[] {
  const values = new Map<MemberName, unknown>();
  for (let at: object | null = object; at && (at === object || !isRoot(at)); at = Reflect.getPrototypeOf(at)) {
    for (const name of Reflect.ownKeys(at))
      if (!values.has(name)) values.set(name, Reflect.getOwnPropertyDescriptor(at, name)!.value);
  }
  return [...values].flatMap(([name, method]) => {
    if (typeof method !== 'function') return [];
    return new Member(NONE, NONE, { name, static: false, declaringClass: PlainObject, method: method as Callable });
  });
}

/** Gives the function that puts these properties back as they are now. */
function snapshot(object: object, names: readonly MemberName[]): () => void {
  const descriptors = names.map((name) => Reflect.getOwnPropertyDescriptor(object, name));
  return () =>
    names.forEach((name, index) =>
      descriptors[index]
        ? Reflect.defineProperty(object, name, descriptors[index])
        : Reflect.deleteProperty(object, name),
    );
}

interface Intercepted {
  readonly bindings: readonly Annotation[];
  readonly linked: LinkedBean;
}

/** Makes, injects and intercepts objects that are no beans. It keeps neither them nor their classes alive. */
export class ForeignObjects {
  static readonly #ofBoot = new WeakMap<LinkingStage, ForeignObjects>();
  readonly linker: LateLinker;
  readonly #unmanaged = new WeakMap<object, LinkedBean>();
  readonly #injectors = new WeakMap<Class, LinkedBean>();
  readonly #lastIntercepted = new WeakMap<Class, Intercepted>();
  readonly #intercepted = new WeakMap<object, Intercepted & { readonly undo: () => void }>();
  /** The first lifetime of each object. It owns the later ones, so that all end together. */
  readonly #lifetimes = new WeakMap<object, Lifetime>();

  /** Made on first use, since most containers need none. */
  static of(boot: LinkingStage & { readonly runtime: { readonly providers: Providers } }): ForeignObjects {
    if (!this.#ofBoot.has(boot)) this.#ofBoot.set(boot, new ForeignObjects(boot, boot.runtime.providers));
    return this.#ofBoot.get(boot)!;
  }

  private constructor(
    private readonly boot: LinkingStage,
    readonly providers: Providers,
  ) {
    this.linker = new LateLinker(boot);
  }

  /** `read` is called only if `key`, a class or an annotated type, is new. */
  unmanaged<T>(key: object, read: () => TypeModel): Handle<T> {
    const { providers, linker } = this;
    providers.lifetimes.state.assertRunning();
    if (!this.#unmanaged.has(key)) {
      const bean = defineUnmanaged(this.boot.registry, read());
      this.#unmanaged.set(
        key,
        linker.now(`make ${bean.toString()}`, () => linker.linkWhole(bean)),
      );
    }
    return new BeanHandle(providers, providers.of(this.#unmanaged.get(key)!), undefined, ROOT_POINT);
  }

  inject(object: object): void {
    const linked = this.#injectorOf(object, 'inject()');
    if (!linked.async) return void this.create(linked, NOW, object);
    throw new AsyncBeanError(
      `${linked.bean.toString()} has an initializer or a dependency that is asynchronous. Use await injectAsync().`,
    );
  }

  async injectAsync(object: object): Promise<void> {
    const { providers } = this;
    const provider = providers.of(this.#injectorOf(object, 'injectAsync()'));
    this.#note((await referenceAsync(providers, provider, this.#ownerFor(object), ROOT_POINT, [object])) as Lifetime);
  }

  /** A second call starts again from the object as it was, with the bindings of both, so that nothing runs twice. */
  intercept(object: object, added: readonly Annotation[]): void {
    this.providers.lifetimes.state.assertRunning();
    const earlier = this.#intercepted.get(requireObject(object, 'intercept()'));
    const wrapped = this.providers.behind(object)?.bean ?? (earlier ? undefined : this.#wrapperOf(object));
    if (wrapped) {
      throw new TypeError(
        `intercept() got a ${wrapped.bean.toString()} that the container has proxied, intercepted or decorated. Put the binding on its class.`,
      );
    }
    const namesOf = (linked?: LinkedBean): MemberName[] =>
      [...(linked?.interception?.methods.keys() ?? NONE)].map(({ name }) => name);
    const redo = snapshot(object, namesOf(earlier?.linked));
    earlier?.undo();
    try {
      const next = this.#interceptorOf(object, overrideBindings(added, earlier?.bindings ?? NONE));
      const undo = snapshot(object, namesOf(next.linked));
      void this.create(next.linked, NOW, object);
      this.#intercepted.set(object, { ...next, undo });
    } catch (error) {
      redo();
      throw error;
    }
  }

  /** Runs the plan of something that was linked late. An adopting recipe takes `object`, which users know as `value`. */
  create(linked: LinkedBean, context: CreationalContext, object?: object, value: unknown = object): Later<Lifetime> {
    const provider = this.providers.of(linked);
    const made = provider.acquire({ ...context, assisted: [object] }, this.#ownerFor(value), ROOT_POINT);
    return after(made, (lifetime) => this.#note(lifetime));
  }

  /** The value of the first input. */
  supply(linked: LinkedBean): unknown {
    return (supplyAll(this.providers.inputsOf(linked), this.#ownerFor(undefined)!, NOW) as unknown[])[0];
  }

  lifetimeOf(object: unknown): Lifetime | undefined {
    const lifetime = this.#lifetimes.get(object as object);
    return lifetime?.state === 'alive' || lifetime?.state === 'destroying' ? lifetime : undefined;
  }

  #note(lifetime: Lifetime): Lifetime {
    const { value } = lifetime;
    if (isObject(value) && !this.lifetimeOf(value)?.alive) this.#lifetimes.set(value, lifetime);
    return lifetime;
  }

  /** What is made while an instance is being created, as in a producer, belongs to it. Anything else is the caller's. */
  #ownerFor(object: unknown): Lifetime | undefined {
    const known = this.lifetimeOf(object);
    if (known?.alive) return known;
    const asker = currentAsker();
    const provider = asker?.origin as Provider | undefined;
    if (provider?.host !== this.providers) return undefined;
    if (provider.traceless) {
      provider.adopts = true;
      this.providers.reset();
    }
    return asker;
  }

  /** What the container made the object as, if it has put other functions in place of the methods. */
  #wrapperOf(object: object): LinkedBean | undefined {
    const type = classOf(object);
    const beans = this.boot.registry.match(type, ONLY_ANY).map(({ linked }) => linked);
    return [...beans, this.#unmanaged.get(type)].find((linked) => {
      if (linked?.recipe.kind !== 'class' || linked.bean.beanClass !== type) return false;
      const methods = [...(linked.interception?.methods.keys() ?? NONE)];
      if (linked.decorators.length > 0)
        methods.push(...linked.recipe.type.methods.filter((method) => !method.static && !method.shape.privateAccess));
      return methods.length > 0 && methods.every((method) => method.read(object) !== method.read(type.prototype));
    });
  }

  #injectorOf(object: object, caller: string): LinkedBean {
    const { linker } = this;
    this.providers.lifetimes.state.assertRunning();
    if (this.providers.behind(requireObject(object, caller)))
      throw new TypeError(`${caller} got the proxy of a bean. Pass its instance, which unwrap() gives.`);
    const type = classOf(object);
    if (!this.#injectors.has(type)) {
      const bean = defineUnmanaged(this.boot.registry, readType(type).with({ signature: NONE }));
      const recipe = adoptingRecipe(bean, bean.recipe as ClassRecipe);
      this.#injectors.set(
        type,
        linker.now(`inject ${nameOf(type)}`, () => linker.linkPart(bean, { recipe })),
      );
    }
    return this.#injectors.get(type)!;
  }

  #interceptorOf(object: object, bindings: readonly Annotation[]): Intercepted {
    const { linker } = this;
    const type = classOf(object);
    const last = this.#lastIntercepted.get(type);
    if (last?.bindings.length === bindings.length && bindings.every((binding, i) => binding === last.bindings[i]))
      return last;
    const written = readType(type);
    const bean = outlineUnmanaged(
      this.boot.registry,
      written.with({
        annotations: overrideBindings(bindings, written.annotations),
        members: type === PlainObject ? methodsOfPlain(object) : written.members,
      }),
    );
    if ((bean.annotated as TypeModel).methods.every((method) => method.static))
      throw new TypeError(`intercept() found no method on ${nameOf(type)}. A function in a field of a class is data.`);
    const linked = linker.now(`intercept ${nameOf(type)}`, () => {
      const chains = linker.interceptionOf(bean);
      const interception = chains && {
        ...chains,
        coversClass: false,
        aroundConstruct: NO_CHAIN,
        postConstruct: NO_CHAIN,
      };
      return linker.linkPart(bean, { recipe: adoptingRecipe(bean), interception });
    });
    if (linked.async) {
      throw new AsyncBeanError(
        `intercept() cannot wait for an interceptor of ${nameOf(type)} that is created asynchronously. Move its asynchronous part into a @Singleton, which boot creates.`,
      );
    }
    if (type !== PlainObject) this.#lastIntercepted.set(type, { bindings, linked });
    return { bindings, linked };
  }
}

import type { LinkedBean } from '../../beans/linked-bean.js';
import type { MemberName } from '../../metadata/declarations.js';
import { bindAsyncVariables } from '../../platform/async-variable.js';
import { expectPipeline, repipe, surround, type Listener, type Stream } from './pipes.js';

/** How a proxy finds the instances of its bean. */
export interface Instances {
  /** Whether the calling code is in a context of the bean's scope. */
  readonly active: () => boolean;
  /** The calling code's instance, which is created if need be. */
  readonly current: () => object;
  /** The same, if it exists. */
  readonly existing: () => object | undefined;
}

/** The context that an instance belongs to. */
interface Home {
  readonly instance: Stream;
  enter: (work: () => unknown) => unknown;
  readonly methods: Map<MemberName, { readonly member: unknown; readonly tied: unknown }>;
  piped?: true;
  /** Set from a pipe until the end of the code that laid it. */
  onErrorListener?: (listener: Listener) => void;
}

const EMITTER_METHODS = new Set<MemberName>(['emit', 'on', 'once', 'addListener', 'prependListener']);
/** Middleware replaces these on the instance. Any other function that an instance owns is data. */
const REPLACED_METHODS = new Set<MemberName>([...EMITTER_METHODS, 'write', 'end', 'destroy']);

function here(): Home['enter'] {
  return bindAsyncVariables((work) => work());
}

function has(value: object, method: string): boolean {
  return method in value && typeof Reflect.get(value, method) === 'function';
}

/** Whether instances with this prototype can be emitters. A token says nothing about its values. */
export function mayEmit(prototype: object): boolean {
  return prototype === Object.prototype || ('on' in prototype && 'emit' in prototype);
}

/**
 * Keeps a contextual stream or emitter with its own context. A proxy means "the caller's instance", but these objects
 * are called back by whoever writes or emits, so a pipe, a listener or a method reference would reach that one's.
 */
export class EmitterGuard {
  readonly #bean: LinkedBean;
  readonly #instances: Instances;
  readonly #homes = new WeakMap<object, Home | undefined>();
  readonly #sources = new WeakSet<Stream>();
  /** The instance that is emitting or being written to. Its last events can come after its context has ended. */
  #busy: Stream | undefined;
  #endProbe: Listener | undefined;
  #warned = false;

  constructor(bean: LinkedBean, instances: Instances) {
    this.#bean = bean;
    this.#instances = instances;
  }

  /** The instance that the proxy stands for. */
  current(): object {
    return this.#busy && !this.#instances.active() ? this.#busy : this.#instances.current();
  }

  /** Gives a member of the proxy. `read` gives it as for any other bean. */
  get(proxy: object, key: MemberName, read: () => unknown): unknown {
    if (key === 'end' && this.#endProbe) return this.#endProbe;
    if (key === 'writableHighWaterMark' || key === 'readableHighWaterMark') this.#lookForWebAdapter();
    const member = read();
    if (typeof member !== 'function' || typeof key !== 'string' || key === 'constructor') return member;
    const home = this.#busy || this.#instances.active() ? this.#homeOf(this.current()) : undefined;
    if (!home || !isTied(home.instance, key)) return member;
    // A pooled instance serves one context after another.
    if (!this.#busy) home.enter = here();
    // Making the home has replaced `emit`.
    return this.#tie(proxy, home, key, (key === 'emit' ? read() : member) as Listener);
  }

  #homeOf(instance: object): Home | undefined {
    if (this.#homes.has(instance)) return this.#homes.get(instance);
    const home: Home | undefined =
      has(instance, 'on') && has(instance, 'emit')
        ? { instance: instance as Stream, enter: here(), methods: new Map() }
        : undefined;
    this.#homes.set(instance, home);
    if (home) this.#keepAtHome(home, 'emit');
    return home;
  }

  #keepAtHome(home: Home, key: string): void {
    // A decorated instance is a proxy too, and its decorator would end up calling itself.
    if (this.#bean.decorators.length > 0) return;
    surround(home.instance, key, (proceed, args) => this.#atHome(home, () => proceed(...args)));
  }

  #atHome(home: Home, work: () => unknown): unknown {
    const outer = this.#busy;
    this.#busy = home.instance;
    try {
      // A session's instance is at home in each request of that session, not only in the first.
      return this.#instances.existing() === home.instance ? work() : home.enter(work);
    } finally {
      this.#busy = outer;
    }
  }

  /** A method stays with the context that it was read in, and throws once that has ended. */
  #tie(proxy: object, home: Home, key: string, member: Listener): unknown {
    const known = home.methods.get(key);
    if (known?.member === member) return known.tied;
    const call = (args: unknown[]): unknown => {
      const instance = this.current();
      const [event, argument] = args;
      if (key === 'emit' && event === 'pipe' && this.#takePipe(proxy, home, argument as Stream)) return true;
      if (key === 'on' && event === 'error') this.#offerErrorListener(home, argument as Listener);
      return member.apply(instance, args);
    };
    const apply = (_: Listener, __: unknown, args: unknown[]): unknown => {
      if (this.#instances.existing() === home.instance) return call(args);
      if (this.#busy === home.instance) return home.enter(() => call(args));
      return this.#whileIdle(() => home.enter(() => call(args)));
    };
    const tied = new Proxy(member, { apply });
    home.methods.set(key, { member, tied });
    return tied;
  }

  /** Another instance that happens to be busy must not stand in for one whose context has ended. */
  #whileIdle(work: () => unknown): unknown {
    const outer = this.#busy;
    this.#busy = undefined;
    try {
      return work();
    } finally {
      this.#busy = outer;
    }
  }

  /** `pipe` announces itself in the subscriber's context, which is the one moment at which both ends are known. */
  #takePipe(proxy: object, home: Home, source: Stream): boolean {
    // A source that has ended writes nothing more, and ends the destination from this context.
    if (typeof source?.pipe !== 'function' || source._readableState?.endEmitted) return false;
    const { instance } = home;
    const end = repipe({ source, proxy, instance, wouldEnd: (listener) => this.#wouldEnd(listener) });
    if (end === undefined) {
      this.#warn("a pipe() that is not Node's");
      return false;
    }
    if (!home.piped) for (const key of ['write', 'end']) this.#keepAtHome(home, key);
    home.piped = true;
    this.#translateUnpipe(proxy, source);
    if (!end) {
      home.onErrorListener = expectPipeline(source, (work) => this.#atHome(home, work));
      queueMicrotask(() => (home.onErrorListener = undefined));
    }
    return true;
  }

  #offerErrorListener(home: Home, listener: Listener): void {
    home.onErrorListener?.(listener);
    home.onErrorListener = undefined;
  }

  #wouldEnd(listener: Listener): boolean {
    let ends = false;
    this.#endProbe = () => (ends = true);
    try {
      listener();
    } finally {
      this.#endProbe = undefined;
    }
    return ends;
  }

  /** The source no longer knows the proxy, but the application still does. */
  #translateUnpipe(proxy: object, source: Stream): void {
    if (this.#sources.has(source)) return;
    this.#sources.add(source);
    surround(source, 'unpipe', (unpipe, args) => {
      const stillPiped = [source._readableState?.pipes].flat().includes(proxy);
      return args[0] === proxy && !stillPiped ? unpipe(this.current()) : unpipe(...args);
    });
  }

  /** `toWeb` keeps the proxy and never announces itself, so it can only be warned of. */
  #lookForWebAdapter(): void {
    if (!this.#warned && new Error().stack?.includes('webstreams/adapters')) this.#warn('toWeb()');
  }

  #warn(keeper: string): void {
    if (this.#warned) return;
    this.#warned = true;
    console.warn(
      `Sinter warning: the proxy of ${this.#bean.bean.toString()} was given to ${keeper}, which may call it from another request and so reach that one's instance. Pass beanManager.unwrap(proxy) instead.`,
    );
  }
}

function isTied(instance: object, key: string): boolean {
  if (!has(instance, 'write') && !has(instance, 'pipe')) return EMITTER_METHODS.has(key);
  return REPLACED_METHODS.has(key) || !Object.hasOwn(instance, key);
}

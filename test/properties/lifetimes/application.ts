// Turns the nodes of a scenario into beans that tell the model of all that the container does to them.
import { setImmediate as turn } from 'node:timers/promises';
import {
  annotate,
  ApplicationScoped,
  Bootstrap,
  Dependent,
  Disposes,
  Emitter,
  Inject,
  Instance,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  SinterError,
  token,
  type Container,
} from 'sinter';
import { currentRequest, type Life, type Model } from './model.js';
import { emits, isProxied, type Node } from './scenarios.js';

const scopes = { Dependent, Singleton, ApplicationScoped, RequestScoped };

export class Fault extends Error {}

export class Ping {
  readonly heardBy: Life[] = [];
}

/** A product without a disposer that is whatever the script last put in `Application.offer`. */
export const Offered = token<object>('Offered');

/** It keeps no unproxied bean, so that only the container can keep one from being collected. */
export class Thing {
  life!: Life;
  lookup: Instance<Thing> | undefined;
  emitter: Emitter<Ping> | undefined;
  proxies: Thing[] = [];

  constructor(readonly application: Application) {}

  use(user?: Node): void {
    this.application.model.used(this.life, 'is used', user);
  }

  hear(event: Ping): void {
    this.application.model.used(this.life, 'hears');
    event.heardBy.push(this.life);
  }
}

export class Application {
  readonly types: any[];
  readonly bootstrap = new Bootstrap();
  container!: Container;
  offer: object | undefined;
  /** Until then nothing fails, takes a turn of the event loop or does anything in its hook. */
  armed = false;
  /** A hook's work can create beans with hooks, so it needs a bound. */
  #hookWorkLeft = 6;
  readonly #starts = new Map<Node, number>();

  constructor(
    readonly nodes: Node[],
    readonly model: Model,
    /** Called with each instance. */
    private readonly made: (instance: object) => void,
  ) {
    this.types = nodes.map((node) => (node.kind === 'class' ? this.#classOf(node) : token(`Node${node.id}`)));
    for (const node of nodes) {
      if (node.kind === 'alias') this.#addAlias(node);
      else this.bootstrap.beanClasses(node.kind === 'class' ? this.#annotated(node) : this.#producerOf(node));
    }
    this.bootstrap.factory(Offered, [], () => this.offer!).onError((error) => this.noteError('onError', error));
  }

  /** Puts an error in the trace, and gives the names of the errors in it. */
  noteError(where: string, error: any): string[] {
    const leaves = (each: any): Error[] => (each instanceof AggregateError ? each.errors.flatMap(leaves) : [each]);
    return leaves(error).map((leaf) => {
      // A message may name the container, whose id differs from run to run.
      this.model.trace.push(`${where}: ${leaf.name} ${leaf.message.replaceAll(this.container.id, '')}`);
      this.model.require(leaf instanceof Fault || leaf instanceof SinterError, undefined, String(leaf.stack));
      return leaf.name;
    });
  }

  /** Fires outside the model's request, since the delivery has one of its own that the model cannot follow. */
  inDelivery<T>(fire: () => T): T {
    return currentRequest.run({ ending: true }, fire);
  }

  lookUp(owner: Thing, found: Thing): Thing {
    this.model.own(owner.life, found.life);
    return found;
  }

  #dependenciesOf(node: Node): any[] {
    const dependencies = node.needs.map((id) => this.types[id]);
    if (node.looksUp !== undefined) dependencies.push(Instance.of(this.types[node.looksUp]));
    return emits(node) ? [...dependencies, Emitter.of(Ping)] : dependencies;
  }

  #construct(node: Node, thing: Thing, given: any[]): void {
    thing.life = this.model.add(node, thing);
    if (node.looksUp !== undefined) thing.lookup = given[node.needs.length];
    if (emits(node)) thing.emitter = given.at(-1);
    this.made(thing);
    for (const [index, id] of node.needs.entries()) {
      let needed = this.nodes[id];
      if (needed.kind === 'alias') {
        thing.life.aliases++;
        needed = this.nodes[needed.needs[0]];
      }
      if (isProxied(needed)) thing.proxies.push(given[index]);
      else this.model.inject(thing.life, given[index].life);
    }
  }

  #start({ life }: Thing): void {
    if (this.armed && life.node.fails === 'start' && life.node.start !== 'none') {
      const starts = (this.#starts.get(life.node) ?? 0) + 1;
      this.#starts.set(life.node, starts);
      if (starts % 2 === 1) {
        life.state = 'failed';
        throw new Fault(`start of node ${life.node.id}`);
      }
    }
    this.model.started(life);
  }

  async #startLater(thing: Thing): Promise<void> {
    if (this.armed) await turn().then(() => turn());
    this.#start(thing);
  }

  #stop(thing: Thing): Promise<void> | void {
    const { node } = thing.life;
    const finish = () => {
      this.model.hookEnds(thing.life);
      if (this.armed && node.fails === 'hook') throw new Fault(`hook of node ${node.id}`);
    };
    this.model.hookBegins(thing.life);
    if (node.hook === 'async') {
      return Promise.resolve(this.armed && turn())
        .then(() => this.#workInHook(thing))
        .then(finish);
    }
    void this.#workInHook(thing);
    finish();
  }

  async #workInHook(thing: Thing): Promise<void> {
    const { hookDoes } = thing.life.node;
    if (!this.armed || hookDoes === 'nothing' || this.#hookWorkLeft-- <= 0) return;
    try {
      if (hookDoes === 'fire') thing.emitter!.fire(new Ping());
      if (hookDoes === 'post') this.inDelivery(() => thing.emitter!.post(new Ping()));
      if (hookDoes === 'look up' && thing.lookup) this.lookUp(thing, thing.lookup.get());
      if (hookDoes === 'use proxies') for (const proxy of thing.proxies) proxy.use(thing.life.node);
      if (hookDoes === 'close' && this.model.closing) await this.container.close();
    } catch (error) {
      this.noteError('hook', error);
    }
  }

  #classOf(node: Node): any {
    // oxlint-disable-next-line typescript/no-this-alias
    const application = this;
    class Bean extends Thing {
      static readonly node = node;
      constructor(...given: unknown[]) {
        super(application);
        application.#construct(node, this, given);
        if (node.start === 'none') application.#start(this);
      }
      sync() {
        application.#start(this);
      }
      async async() {
        await application.#startLater(this);
      }
      stop() {
        return application.#stop(this);
      }
    }
    return Object.defineProperty(Bean, 'name', { value: `Node${node.id}` });
  }

  #annotated(node: Node): any {
    const { scope, start, hook, observes } = node;
    const observer =
      observes === 'async'
        ? ObservesAsync(Ping)
        : Observes(Ping, { reception: observes === 'ifExists' ? observes : 'always' });
    return annotate(this.types[node.id], [scopes[scope](), Inject(...this.#dependenciesOf(node))], {
      ...(start !== 'none' && { [start]: [PostConstruct()] }),
      ...(hook !== 'none' && { stop: [PreDestroy()] }),
      ...(observes !== 'nothing' && { hear: [observer] }),
    });
  }

  #producerOf(node: Node): any {
    const construct = (given: unknown[]) => {
      const thing = new Thing(this);
      this.#construct(node, thing, given);
      return thing;
    };
    const [start, startLater, stop] = [this.#start.bind(this), this.#startLater.bind(this), this.#stop.bind(this)];
    class Maker {
      make(...given: unknown[]) {
        const thing = construct(given);
        start(thing);
        return thing;
      }
      async makeLater(...given: unknown[]) {
        const thing = construct(given);
        await startLater(thing);
        return thing;
      }
      drop(thing: Thing) {
        return stop(thing);
      }
      leave() {}
    }
    const type = this.types[node.id];
    Object.defineProperty(Maker, 'name', { value: `Maker${node.id}` });
    return annotate(Maker, node.id % 3 === 2 ? [Singleton()] : [], {
      [node.start === 'async' ? 'makeLater' : 'make']: [
        Produces(type, { inject: this.#dependenciesOf(node) }),
        scopes[node.scope](),
      ],
      ...(node.hook !== 'none' && { drop: [Disposes(type)] }),
      ...(node.id % 2 === 0 && { leave: [PreDestroy()] }),
    });
  }

  #addAlias(node: Node): void {
    const count = (change: number, shared: Thing) => {
      this.model.undisposedAliases += change;
      this.model.trace.push(`alias ${node.id} ${change > 0 ? 'made' : 'disposed of'}`);
      if (!isProxied(this.nodes[node.needs[0]])) shared.use(node);
      return shared;
    };
    const dispose = (shared: any) => void count(-1, shared);
    this.bootstrap.factory(this.types[node.id], this.#dependenciesOf(node), (shared: any) => count(1, shared), {
      dispose,
    });
  }
}

// Plays the steps of a scenario against a container, and holds what happens to the model.
import { setImmediate as turn } from 'node:timers/promises';
import type { Container } from 'sinter';
import { listenToAll } from '../../support/listen.js';
import { Application, Offered, Ping, type Thing } from './application.js';
import { currentRequest, Model, type Life } from './model.js';
import { isProxied, type Node, type Scenario, type Step } from './scenarios.js';

export interface Conditions {
  /** How often each bean is made and each event fired before the steps begin. */
  rounds: number;
  monitored: boolean;
  /** Whether instances may be collected. One that listens stops when it is, so traces then differ. */
  collectable?: boolean;
}

/** An instance that the script has got. */
interface Holding {
  life: Life;
  thing?: Thing;
  destroy?: () => Promise<void>;
}

export class Script {
  readonly model: Model;
  readonly #application: Application;
  readonly #kept: object[] = [];
  #holdings: Holding[] = [];
  #container!: Container;
  #closed: Promise<unknown> | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly conditions: Conditions,
  ) {
    this.model = new Model(scenario.nodes);
    this.#application = new Application(
      scenario.nodes,
      this.model,
      (thing) => conditions.collectable || this.#kept.push(thing),
    );
  }

  /** Plays all steps, and lets go of what they got. The container stays open unless a step closes it. */
  async play(): Promise<void> {
    this.#container = this.#application.container = await this.#application.bootstrap.initialize();
    if (this.conditions.monitored) this.#watch();
    for (let round = 0; round < this.conditions.rounds; round++) await this.#warmUp();
    this.model.restartTrace();
    this.#application.armed = true;
    await this.#playAll(this.scenario.steps);
    if (!this.model.closing) await this.#container.beanManager.idle();
    [this.#holdings, this.#application.offer] = [[], undefined];
  }

  async finish(): Promise<void> {
    await this.#close();
    this.model.requireAllDestroyed();
  }

  #watch(): void {
    listenToAll(this.#container).monitor.on('delivered', ({ event, observers }) => {
      if (!(event instanceof Ping)) return;
      const idsOf = (nodes: Node[]) => [...new Set(nodes.map(({ id }) => id))].join();
      const reported = idsOf(observers.map(({ beanClass }: any) => beanClass.node));
      const called = idsOf(event.heardBy.map(({ node }) => node));
      this.model.require(reported === called, undefined, `nodes [${reported}] are reported, but [${called}] heard`);
    });
  }

  #warmUp(): Promise<void> {
    const work = async () => {
      for (const node of this.scenario.nodes) {
        const handle = this.#container.select(this.#application.types[node.id]).handle();
        const thing: any = await handle.getAsync();
        if (isProxied(node)) thing.use();
        if (node.scope !== 'Dependent') continue;
        await handle.destroy();
        if (handle.bean.async) continue;
        const second = this.#container.select(this.#application.types[node.id]).handle();
        second.get();
        await second.destroy();
      }
      await Promise.resolve()
        .then(() => this.#container.emitter().fire(new Ping()))
        .catch((error) => this.#application.noteError('warm-up', error));
    };
    return currentRequest.run({ ending: true }, () => this.#container.runInRequest(work));
  }

  async #playAll(steps: Step[]): Promise<void> {
    const playing = [];
    for (const step of steps) {
      playing.push(this.#play(step));
      if (!step.overlaps) await playing.at(-1);
      await turn();
    }
    await Promise.all(playing);
  }

  async #play(step: Step): Promise<void> {
    // close() waits for a request, so the work in one is served as ever.
    const served = () => !this.model.closing || currentRequest.getStore() !== undefined;
    const mustServe = served() && step.action !== 'look up' && step.action !== 'request';
    try {
      await this.#actions[step.action](
        step,
        this.#holdings.at(-1 - (step.pick % (this.#holdings.length || 1))),
        served(),
      );
    } catch (error) {
      const refused = this.#application.noteError(step.action, error).includes('IllegalStateError');
      this.model.require(!(refused && mustServe && served()), undefined, `${step.action} is refused: ${String(error)}`);
    }
  }

  readonly #actions: Record<Step['action'], (step: Step, picked: Holding | undefined, served: boolean) => unknown> = {
    get: ({ pick, async }, _, served) =>
      served && this.#get(this.scenario.nodes[pick % this.scenario.nodes.length], async),
    destroy: (_, picked, served) => served && picked && this.#destroy(picked),
    'look up': ({ async }, picked) => picked?.thing?.lookup && this.#lookUp(picked.thing, async),
    'hand out': ({ async }, picked) => {
      this.#application.offer = picked?.thing ?? {};
      return async ? this.#container.getAsync(Offered) : this.#container.get(Offered);
    },
    fire: ({ async }) => this.#fire(async),
    request: ({ steps }, _, served) => this.#request(steps, served),
    close: () => this.#close(),
  };

  async #get(node: Node, async: boolean): Promise<void> {
    const container = this.#container;
    const type = this.#application.types[node.id];
    if (node.kind === 'alias') {
      // Its product is the shared bean itself, so only a handle can say which of several products to destroy.
      const handle = container.select(type).handle();
      if (async) await handle.getAsync();
      else handle.get();
      const life = this.model.add(node, handle);
      Object.assign(life, { state: 'alive', owner: 'caller', aliases: 1 });
      return void this.#holdings.push({ life, destroy: () => handle.destroy() });
    }
    const reference: any = async ? await container.getAsync(type) : container.get(type);
    const thing: Thing = container.beanManager.unwrap(reference);
    thing.use();
    if (node.scope === 'Dependent') this.model.own('caller', thing.life);
    const isAliased = this.scenario.nodes.some(({ kind, needs }) => kind === 'alias' && needs[0] === node.id);
    const destroy = node.scope === 'Singleton' || isAliased ? undefined : () => container.destroy(reference);
    this.#holdings.push({ life: thing.life, thing, destroy });
  }

  async #lookUp(owner: Thing, async: boolean): Promise<void> {
    const lookup = owner.lookup!;
    const thing = this.#application.lookUp(owner, async ? await lookup.getAsync() : lookup.get());
    this.#holdings.push({ life: thing.life, thing, destroy: () => lookup.destroy(thing) });
  }

  async #destroy({ life, destroy }: Holding): Promise<void> {
    if (!destroy) return;
    const isDue = this.model.isDue(life);
    // A proxy stands for the current instance, which may be another by now.
    const elsewhere = life.node.scope === 'RequestScoped' && life.request !== currentRequest.getStore();
    if (isProxied(life.node) && (isDue || elsewhere)) return;
    const family = life.family.filter((member) => !this.model.isDue(member));
    life.released = true;
    try {
      await destroy();
    } finally {
      // A member that somebody else has asked for since may still be on its way.
      const overtaken = family.slice(1).flatMap((member) => (member.released ? member.family : []));
      this.model.requireDestroyed(
        family.filter((member) => !overtaken.includes(member)),
        'after destroy()',
      );
    }
  }

  async #fire(async: boolean): Promise<void> {
    const [event, emitter, audience] = [new Ping(), this.#container.emitter(), this.model.audience()];
    if (async) {
      await this.#application.inDelivery(() => emitter.fireAsync(event, { syncObservers: false }));
      return;
    }
    const count = emitter.fire(event);
    this.model.require(
      count === event.heardBy.length,
      undefined,
      `${event.heardBy.length} heard, but fire() says ${count}`,
    );
    for (const life of audience) this.model.require(event.heardBy.includes(life), life, 'does not hear');
  }

  async #request(steps: Step[], served: boolean): Promise<void> {
    const request = { ending: false };
    let admitted = false;
    const work = async () => {
      admitted = true;
      await this.#playAll(steps);
      request.ending = true;
    };
    try {
      await currentRequest.run(request, () => this.#container.runInRequest(work));
    } finally {
      this.model.require(admitted === served, undefined, `a request is ${admitted ? 'admitted' : 'refused'}`);
      const own = this.model.lives.filter((life) => life.node.scope === 'RequestScoped' && life.request === request);
      this.model.requireDestroyed(
        own.filter(({ released }) => !released),
        'after its request',
      );
    }
  }

  #close(): Promise<unknown> {
    this.model.closing = true;
    return (this.#closed ??= this.#container
      .close()
      .catch((error) => this.#application.noteError('close', error))
      .then(() =>
        this.model.requireDestroyed(
          this.model.lives
            .filter((life) => life.owner !== undefined || life.node.scope !== 'Dependent')
            .filter((life) => this.model.isDue(life)),
          'after close()',
        ),
      ));
  }
}

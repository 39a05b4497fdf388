// What may and must happen to each instance. It knows nothing of Sinter: the beans and the script tell it what they see.
import { AsyncLocalStorage } from 'node:async_hooks';
import { reaches, type Node } from './scenarios.js';

export interface Request {
  ending: boolean;
}

/** The life of one instance. */
export class Life {
  state: 'starting' | 'failed' | 'alive' | 'ending' | 'destroyed' = 'starting';
  /** A dependent has none until somebody is seen to receive it. One that nobody receives must not survive. */
  owner: Life | 'caller' | undefined;
  /** Whether the script has asked to destroy it. */
  released = false;
  /** The nearest instances with a hook that were injected unproxied, directly or through those without one. */
  readonly builtFrom: Life[] = [];
  readonly dependents: Life[] = [];
  /** How many products of aliases it owns. */
  aliases = 0;

  constructor(
    readonly node: Node,
    readonly instance: WeakRef<object>,
    readonly request: Request | undefined,
  ) {}

  /** Itself and all that it owns. */
  get family(): Life[] {
    return [this, ...this.dependents.flatMap(({ family }) => family)];
  }
}

export const currentRequest = new AsyncLocalStorage<Request>();

export class Model {
  readonly lives: Life[] = [];
  readonly violations: string[] = [];
  trace: string[] = [];
  closing = false;
  undisposedAliases = 0;
  #numbers = new Map<Life, number>();

  constructor(private readonly nodes: Node[]) {}

  /** Starts the trace anew, so that it is the same however many instances came before. */
  restartTrace(): void {
    [this.trace, this.#numbers] = [[], new Map()];
  }

  nameOf(life: Life): string {
    if (!this.#numbers.has(life)) this.#numbers.set(life, this.#numbers.size);
    return `node ${life.node.id} #${this.#numbers.get(life)}`;
  }

  note(life: Life, what: string): void {
    this.trace.push(`${this.nameOf(life)} ${what}`);
  }

  require(holds: boolean, life: Life | undefined, otherwise: string): void {
    if (!holds) this.violations.push(life ? `${this.nameOf(life)} ${otherwise}` : otherwise);
  }

  /** Whether the container is entitled to destroy it. */
  isDue(life: Life): boolean {
    if (life.released || life.state === 'failed') return true;
    if (life.node.scope === 'RequestScoped') return life.request?.ending ?? true;
    if (life.node.scope !== 'Dependent') return this.closing;
    return life.owner !== 'caller' && (life.owner === undefined || this.isDue(life.owner));
  }

  add(node: Node, instance: object): Life {
    const life = new Life(node, new WeakRef(instance), currentRequest.getStore());
    this.lives.push(life);
    this.note(life, 'constructed');
    return life;
  }

  own(owner: Life | 'caller', life: Life): void {
    this.require(life.owner === undefined, life, 'is handed out twice');
    life.owner = owner;
    if (owner !== 'caller') owner.dependents.push(life);
  }

  /** Where beans use each other in a circle, one has to go first, and the hooks of the rest still reach it. */
  #wentFirst(used: Life, user: Node | undefined): boolean {
    const hasBegun = used.state === 'ending' || used.state === 'destroyed';
    return hasBegun && user !== undefined && reaches(this.nodes, used.node, user);
  }

  inject(user: Life, used: Life): void {
    if (this.#wentFirst(used, user.node)) return;
    this.require(used.state === 'alive', used, `is injected while ${used.state}`);
    const foundations = used.node.hook === 'none' ? used.builtFrom : [used];
    user.builtFrom.push(...foundations.filter((foundation) => !this.#wentFirst(foundation, user.node)));
    if (used.node.scope === 'Dependent') this.own(user, used);
  }

  started(life: Life): void {
    this.note(life, 'started');
    this.#requireFoundations(life, 'starts');
    life.state = 'alive';
  }

  hookBegins(life: Life): void {
    this.note(life, 'ending');
    this.require(life.state === 'alive', life, `is destroyed while ${life.state}`);
    this.require(this.isDue(life), life, 'is destroyed while its owner lives');
    life.state = 'ending';
  }

  hookEnds(life: Life): void {
    this.note(life, 'destroyed');
    this.#requireFoundations(life, 'ends');
    life.state = 'destroyed';
  }

  used(life: Life, how: string, user?: Node): void {
    this.note(life, how);
    if (this.#wentFirst(life, user)) return;
    this.require(life.state === 'alive' || life.state === 'ending', life, `${how} while ${life.state}`);
  }

  #requireFoundations(user: Life, when: string): void {
    for (const used of user.builtFrom) {
      this.require(used.state !== 'destroyed', used, `is destroyed before ${this.nameOf(user)} ${when}`);
    }
  }

  /** These have no more time to be destroyed. Those without a hook count as destroyed from now on. */
  requireDestroyed(lives: Life[], when: string): void {
    for (const life of lives.filter(({ state }) => state !== 'failed')) {
      if (life.node.hook === 'none' && life.state === 'alive') life.state = 'destroyed';
      this.require(life.state === 'destroyed', life, `is ${life.state} ${when}`);
    }
  }

  /** The instances that an event fired now must reach. */
  audience(): Life[] {
    return this.lives.filter((life) => {
      const inReach = life.node.scope !== 'RequestScoped' || life.request === currentRequest.getStore();
      const listens = life.node.observes === 'ifExists' && life.state === 'alive' && life.instance.deref();
      return listens && inReach && !this.isDue(life);
    });
  }

  /** The instances that a container with no work in flight has no reason to hold. */
  finished(): Life[] {
    const isDone = (life: Life) =>
      life.state === 'destroyed' ||
      life.state === 'failed' ||
      (life.node.scope === 'Dependent' &&
        life.node.hook === 'none' &&
        life.node.observes !== 'ifExists' &&
        life.aliases === 0);
    return this.lives.filter(({ family }) => family.every(isDone));
  }

  /** When all is over, only what the script never released is left. */
  requireAllDestroyed(): void {
    const due = this.lives.filter((life) => this.isDue(life));
    this.requireDestroyed(due, 'in the end');
    const kept = this.lives.reduce((sum, life) => sum + (this.isDue(life) ? 0 : life.aliases), 0);
    this.require(this.undisposedAliases === kept, undefined, `${this.undisposedAliases} aliases are left, not ${kept}`);
  }
}

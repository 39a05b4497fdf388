import { InjectionPoint, type Type } from 'sinter';
import type { AfterBeanDiscovery, Deployment } from 'sinter/spi';
import { ConfigError } from '../config.js';
import { pointsOf } from '../injection.js';
import type { LoadedConfig } from '../loaded-config.js';
import { bind, type Bound, type Steps } from './bind.js';
import { definitionOf } from './definition.js';

/** The settings objects of one container. */
export class SettingsBeans {
  readonly #types = new Set<Type>();
  readonly #bound = new Map<Type, Bound>();

  constructor(
    private readonly listed: readonly Type[],
    private readonly config: LoadedConfig,
  ) {}

  /** Adds a bean for each settings object that the application needs and does not supply itself, as a test may. */
  addBeans(event: AfterBeanDiscovery, deployment: Deployment): void {
    const injected = pointsOf(deployment).map(({ type }) => type);
    for (const type of new Set([...this.listed, ...injected.filter(definitionOf)])) {
      if (deployment.beans.some(({ types }) => types.includes(type))) continue;
      this.#types.add(type);
      event
        .addBean()
        .addType(type)
        .produceWith([InjectionPoint], (point) => this.#valueOf(type, point));
    }
  }

  /** Makes the objects that are still needed, and reports their faults. Gives a promise only if a schema does. */
  bindAll(event: AfterBeanDiscovery, deployment: Deployment): unknown {
    return run(this.#bindEach(event, deployment));
  }

  *#bindEach(event: AfterBeanDiscovery, deployment: Deployment): Steps<void> {
    for (const type of this.#types) {
      const users = pointsOf(deployment).filter((point) => point.type === type && point.kind !== 'emitter');
      const isListed = this.listed.includes(type);
      const suppliers = deployment.beans.filter(({ types }) => types.includes(type));
      const isReplaced = suppliers.length !== 1 || suppliers[0]!.source !== 'config';
      if (isReplaced || (!isListed && users.length === 0)) continue;
      const bound = yield* this.#bind(type);
      for (const warning of bound.warnings) event.addWarning(`${type.name}: ${warning}`);
      const needy = users.find((point) => bound.isSet || point.kind !== 'optional');
      if (!needy && !isListed) continue;
      const subject = needy ? `${type.name} for ${needy.toString()}` : type.name;
      for (const fault of bound.faults) event.addProblem(`${subject}: ${fault}`);
    }
  }

  *#bind(type: Type): Steps<Bound> {
    const bound = yield* bind(definitionOf(type)!, this.config);
    this.#bound.set(type, bound);
    this.config.recordKeys(type, bound.keys);
    return bound;
  }

  #valueOf(type: Type, point: InjectionPoint): unknown {
    // Boot passes over an object whose users were all removed, but a lookup may still ask for it.
    const bound = this.#bound.get(type) ?? run(this.#bind(type));
    if (isThenable(bound)) {
      throw new ConfigError(`${type.name} has an asynchronous schema; list it in config({ settings })`);
    }
    if (bound.faults.length === 0) return bound.value;
    if (point.kind === 'optional' && !bound.isSet) return undefined;
    throw new ConfigError(`${type.name}: ${bound.faults.join('; ')}`);
  }
}

/** Runs steps synchronously, until one gives a promise. */
function run<T>(steps: Steps<T>, next = steps.next()): T | Promise<T> {
  while (!next.done) {
    if (isThenable(next.value)) {
      return Promise.resolve(next.value).then(
        (result) => run(steps, steps.next(result)),
        (error: unknown) => run(steps, steps.throw(error)),
      );
    }
    next = steps.next(next.value);
  }
  return next.value;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

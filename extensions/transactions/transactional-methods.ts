import { Observes, ObservesAsync } from 'sinter';
import type { AnnotatedMethod, AnnotatedType, MemberName } from 'sinter/spi';
import { During, Transactional } from './annotations.js';
import type { DriverCapabilities } from './driver.js';
import { readMethodSource } from './method-source.js';
import { checkOptions, type TransactionOptions } from './options.js';
import type { PlainMethod } from './plain-methods.js';

type BeanClass = { readonly prototype: unknown };

/** Checks the annotations of a container's classes at boot, and remembers what calls need to know of their methods. */
export class TransactionalMethods {
  readonly #plain = new Map<BeanClass, Map<MemberName, PlainMethod>>();

  /** `capabilities` are those of the driver, if it is known at boot. */
  constructor(private readonly capabilities: DriverCapabilities | undefined) {}

  /** Gives the problems of `type`. */
  *read(type: AnnotatedType): Iterable<string> {
    const shared = type.get<TransactionOptions | undefined>(Transactional);
    yield* this.#mistakesIn(shared?.value, `@Transactional on ${type.class.name}`);
    for (const method of type.methods) {
      const own = method.get<TransactionOptions | undefined>(Transactional);
      const name = `${type.class.name}.${String(method.name)}()`;
      if (method.has(During) && !observes(method)) {
        yield `${name} has @During but observes nothing. Add @Observes or @ObservesAsync.`;
      }
      yield* this.#mistakesIn(own?.value, `@Transactional on ${name}`);
      if (method.async || !(own ?? shared)) continue;

      const { returnsNoCall, generates } = this.plain(type.class, method.name, own !== undefined);
      if (own && returnsNoCall) {
        yield `${name} is @Transactional but not async, so it could not wait for the database. Declare it async.`;
      }
      if (generates && (own ?? shared)?.value?.retries) {
        yield `${name} is a generator, which cannot be run again once it has yielded. Give it a @Transactional() without "retries".`;
      }
    }
  }

  /** Describes a method whose function is not `async`. */
  plain(type: BeanClass, name: MemberName, bound = false): PlainMethod {
    let methods = this.#plain.get(type);
    if (!methods) this.#plain.set(type, (methods = new Map()));
    let method = methods.get(name);
    if (!method) methods.set(name, (method = { ...readMethodSource(type, name), bound }));
    return method;
  }

  *#mistakesIn(options: TransactionOptions | undefined, place: string): Iterable<string> {
    try {
      if (options !== undefined) checkOptions(options, place, this.capabilities);
    } catch (error) {
      yield (error as TypeError).message;
    }
  }
}

function observes(method: AnnotatedMethod): boolean {
  return [method, ...method.parameters].some((part) => part.has(Observes) || part.has(ObservesAsync));
}

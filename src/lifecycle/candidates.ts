import { Vetoed } from '../metadata/built-in-annotations.js';
import { append } from '../metadata/lists.js';
import { bearsAnnotations } from '../metadata/module-exports.js';
import { readType } from '../metadata/read-type.js';
import { typeClosure } from '../metadata/type-closure.js';
import type { TypeModel } from '../metadata/type-model.js';
import type { Class } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import type { BeanSource, ProvidedClass, SuppliedBean } from './settings.js';
import { readProvidedClass } from './wiring/provided-class.js';

/** A type on its way to becoming a bean. */
export interface Candidate {
  readonly kind: 'type';
  type: TypeModel;
  /** The extension that added it. */
  source: string | undefined;
  /** What the `Bootstrap` was given that brought it in. */
  readonly origin: BeanSource | undefined;
  /** Whether someone asked for this very class, rather than for a module or a folder. */
  requested: boolean;
  processed: boolean;
  /** Why it is out, to read on from its name. */
  veto: string | undefined;
}

/** What may become beans, in the order added. */
export class Candidates {
  readonly all: (Candidate | SuppliedBean)[] = [];
  readonly #originals = new Map<Class, Candidate>();
  readonly #withId = new Map<string, Candidate[]>();
  readonly #unannotated = new Set<Class>();
  readonly #registry: Registry;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  get types(): Candidate[] {
    return this.all.filter((candidate) => candidate.kind === 'type');
  }

  discover(type: Class, origin: BeanSource): void {
    const requested = origin === type;
    const known = this.#originals.get(type);
    if (known) known.requested ||= requested;
    else this.#originals.set(type, this.#push(readType(type), undefined, requested, origin));
  }

  /** A provided class is a bean of its own each time, beside any that the class is by itself. */
  provide(provided: ProvidedClass): void {
    this.#push(readProvidedClass(provided), undefined, true, provided);
  }

  discoverAnnotated(exported: readonly Class[], origin: BeanSource): void {
    for (const type of exported) {
      if (bearsAnnotations(type)) this.discover(type, origin);
      else this.#unannotated.add(type);
    }
  }

  /** Notes the exported classes that were passed over, unless something else has added them. */
  excludeUnannotated(): void {
    for (const type of this.#unannotated) {
      if (this.#originals.has(type)) continue;
      this.exclude(
        readType(type),
        'bears no annotation, so modules() and scan() pass it over',
        'mark it @Dependent or @Singleton, or list it in beanClasses()',
      );
    }
  }

  /** What a type that an extension adds starts from: the class as written, unless an extension added it before. */
  startingPoint<T>(type: Class<T>, id: string | undefined): TypeModel<T> {
    const known = this.#find(type, id);
    return known?.source === undefined ? readType(type, id) : (known.type as TypeModel<T>);
  }

  add(type: TypeModel, source: string): void {
    const known = this.#find(type.class, type.id);
    if (known) Object.assign(known, { type, source, requested: true, processed: false, veto: undefined });
    else if (type.id === undefined) this.#originals.set(type.class, this.#push(type, source, true));
    else append(this.#withId, type.id, this.#push(type, source, true));
  }

  /** Notes why a type is no bean, for messages. */
  exclude(type: TypeModel, reason: string, fix: string): void {
    this.#registry.exclusions.push({ subject: this.describe(type), types: typeClosure(type.class), reason, fix });
  }

  describe(type: TypeModel): string {
    return this.#registry.names.of(type.class) + (type.id === undefined ? '' : ` [${type.id}]`);
  }

  #find(type: Class, id: string | undefined): Candidate | undefined {
    return id === undefined
      ? this.#originals.get(type)
      : this.#withId.get(id)?.find((known) => known.type.class === type);
  }

  #push(type: TypeModel, source: string | undefined, requested: boolean, origin?: BeanSource): Candidate {
    const candidate: Candidate = { kind: 'type', type, source, origin, requested, processed: false, veto: undefined };
    this.all.push(candidate);
    this.#registry.names.add(type.class);
    return candidate;
  }
}

export function isVetoed({ type, veto }: Candidate): boolean {
  return veto !== undefined || type.has(Vetoed);
}

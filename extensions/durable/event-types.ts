import type { Class, Type } from 'sinter';
import { typeClosure, type BeanManager } from 'sinter/spi';
import { DurableEvent, type EventSettings } from './annotations.js';

/** A class that bears `DurableEvent`. */
export interface EventType extends EventSettings {
  readonly class: Class;
  /** The class and its supertypes. */
  readonly closure: readonly Type[];
  /** Why its instances cannot be rebuilt from their fields, if they cannot. */
  readonly obstacle: string | undefined;
}

/** A use of a private member, as written or as TypeScript, esbuild, Babel and SWC lower it. */
const PRIVATE_USE =
  /\bthis\.#([\w$]+)|(?:__privateAdd|lassPrivateFieldInitSpec|_class_private_field_init)\(this, ?_?([\w$]+)|\b_[\w$]+?_([\w$]+)\.(?:set|add)\(this\b/g;

/** The event classes that one container knows. No other class is ever revived. */
export class EventTypes {
  readonly #byName = new Map<string, EventType>();
  readonly #byPrototype = new Map<unknown, EventType>();

  constructor(private readonly manager: BeanManager) {}

  [Symbol.iterator](): Iterator<EventType> {
    return this.#byName.values();
  }

  named(name: string): EventType | undefined {
    return this.#byName.get(name);
  }

  isMarked(type: Class): boolean {
    return this.manager.createAnnotatedType(type).has(DurableEvent);
  }

  /** Gives `undefined` unless the class is marked. Throws if another class has its name. */
  add(type: Class): EventType | undefined {
    const known = this.#byPrototype.get(type.prototype);
    if (known) return known;
    const settings = this.manager.createAnnotatedType(type).get(DurableEvent)?.value;
    if (!settings) return undefined;
    const rival = this.#byName.get(settings.name)?.class;
    if (rival) {
      throw new TypeError(
        `${rival.name} and ${type.name} are both @DurableEvent('${settings.name}'). Give each a name of its own.`,
      );
    }
    const added = { ...settings, class: type, closure: typeClosure(type), obstacle: findObstacle(type) };
    this.#byName.set(added.name, added);
    this.#byPrototype.set(type.prototype, added);
    return added;
  }

  /** The type of an event that is being fired. Throws unless it can be stored. */
  of(event: object): EventType {
    const prototype = Object.getPrototypeOf(event) as object | null;
    const type = this.#byPrototype.get(prototype) ?? this.#addLate((prototype?.constructor ?? Object) as Class);
    if (type.obstacle) throw new TypeError(type.obstacle);
    return type;
  }

  #addLate(type: Class): EventType {
    const added = this.add(type);
    if (!added) {
      throw new TypeError(
        `An instance of ${type.name} cannot be stored for a durable observer, since that class is not marked @DurableEvent. ` +
          'A subclass needs a mark of its own.',
      );
    }
    if (added.obstacle) return added;
    process.emitWarning(
      `${type.name} was not known at boot, so other processes and the next start will keep its events undelivered. ` +
        `List it, as in durable({ engine, events: [${type.name}] }).`,
      { code: 'SINTER_UNLISTED_EVENT' },
    );
    return added;
  }
}

/** An event is revived without its constructor, so what only that can give it would be missing in the observer. */
function findObstacle(type: Class): string | undefined {
  for (let base: unknown = type; typeof base === 'function' && base.prototype; base = Object.getPrototypeOf(base)) {
    const source = Function.prototype.toString.call(base);
    if (/^function \w*\(\) \{\s*\[native code\]/.test(source) && base.name !== 'Object')
      return `${type.name} cannot be stored: it extends ${base.name}, whose state is not in fields. Hold that data in fields instead.`;
    // Reflection shows nothing of private members, which leaves the source.
    for (const [, written, lowered, weak] of source.matchAll(PRIVATE_USE)) {
      const name = (written ?? lowered ?? weak)!;
      if (source.includes(`static #${name}`)) continue;
      return `${type.name}.#${name} cannot be stored: nothing outside the class can read or restore a #private member. Make it an ordinary one.`;
    }
  }
  return undefined;
}

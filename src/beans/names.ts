import { mention, type Directory, type Mention } from '../errors/mention.js';
import type { Locate, Place } from '../errors/place.js';
import { isInLibrary, placeOfClass, placeOfFunction } from './places.js';
import { isClass, nameOf, type Class, type Type } from '../metadata/types.js';
import { Extension } from '../spi/extension.js';
import { unicodePattern } from '../platform/patterns.js';

/** An extension, and how it came into the container. */
export interface ExtensionOrigin {
  readonly name: string;
  readonly extension: object;
  /** The call of `Bootstrap` that added it. */
  readonly call?: Locate | undefined;
  readonly module?: string | undefined;
}

/** A capitalized word that is no annotation and no part of a path or a quotation, and its member if it has one. */
const classNames = /* @__PURE__ */ unicodePattern(
  '(?<![\\p{L}\\d_$@./\\\\"\'-])(\\p{Lu}[\\p{L}\\d_$]*)(?:#(\\d+))?(?:\\.(#?[\\p{L}_$][\\p{L}\\d_$]*)(\\(\\))?)?',
  'g',
);

/** Where it is written, or where it was added if a library wrote it. */
export function placeOfExtension({ name, extension, call }: ExtensionOrigin): Place | undefined {
  const code =
    extension instanceof Extension ? extension.setup : isClass(extension) ? extension : extension.constructor;
  const written = name === 'Bootstrap.observe' ? undefined : placeOfFunction(code);
  return written && !isInLibrary(written) ? written : (call?.() ?? written);
}

/** Names classes for messages, and numbers those that share a name in the order added: `Mailer#1`, `Mailer#2`. */
export class Names implements Directory {
  readonly extensions: ExtensionOrigin[] = [];
  /** A sound boot prints nothing, so the index waits for the first question. */
  #unindexed: Type[] = [];
  readonly #byName = new Map<string, Type[]>();

  add(type: Type): void {
    this.#unindexed.push(type);
  }

  /** Everything that was added, whether or not it became a bean. */
  get all(): Type[] {
    return [...this.#index().values()].flat();
  }

  has(type: Type): boolean {
    return this.#index().get(nameOf(type))?.includes(type) ?? false;
  }

  of(type: Type): string {
    const name = nameOf(type);
    const namesakes = this.#index().get(name) ?? [];
    return namesakes.length > 1 && namesakes.includes(type) ? `${name}#${namesakes.indexOf(type) + 1}` : name;
  }

  mentionClass(type: Class): Mention {
    return mention(this.of(type), () => placeOfClass(type), type);
  }

  mentionedIn(text: string): Mention[] {
    const classes = new Map<string, Mention>();
    for (const [subject, name, number, member] of text.matchAll(classNames())) {
      const namesakes = this.#index().get(name!) ?? [];
      const type = namesakes[number ? Number(number) - 1 : namesakes.length === 1 ? 0 : -1];
      if (isClass(type))
        classes.set(
          subject,
          mention(subject, () => placeOfClass(type, member), type),
        );
    }
    const extensions = this.extensions.map((origin) =>
      mention(`extension "${origin.name}"`, () => placeOfExtension(origin)),
    );
    return [...classes.values(), ...extensions.filter(({ subject }) => text.includes(subject))];
  }

  #index(): ReadonlyMap<string, readonly Type[]> {
    for (const added of this.#unindexed) {
      const namesakes = this.#byName.get(nameOf(added));
      if (!namesakes) this.#byName.set(nameOf(added), [added]);
      else if (!namesakes.includes(added)) namesakes.push(added);
    }
    this.#unindexed = [];
    return this.#byName;
  }
}

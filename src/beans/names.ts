import { nameOf, type Type } from '../metadata/types.js';

/** Names classes for messages, and numbers those that share a name in the order added: `Mailer#1`, `Mailer#2`. */
export class Names {
  /** A sound boot prints nothing, so the index waits for the first question. */
  #unindexed: Type[] = [];
  readonly #byName = new Map<string, Type[]>();

  add(type: Type): void {
    this.#unindexed.push(type);
  }

  of(type: Type): string {
    for (const added of this.#unindexed) {
      const namesakes = this.#byName.get(nameOf(added));
      if (!namesakes) this.#byName.set(nameOf(added), [added]);
      else if (!namesakes.includes(added)) namesakes.push(added);
    }
    this.#unindexed = [];
    const name = nameOf(type);
    const namesakes = this.#byName.get(name) ?? [];
    return namesakes.length > 1 && namesakes.includes(type) ? `${name}#${namesakes.indexOf(type) + 1}` : name;
  }
}

// The application's own classes and identifiers. Nothing here knows of a container, and the move changed none of it.

export const TYPES = {
  Journal: Symbol.for('Journal'),
  Store: Symbol.for('Store'),
  ClientId: Symbol.for('ClientId'),
};

export interface Journal {
  note(text: string): void;
}

export interface Store {
  readonly names: readonly string[];
  save(name: string, text: string): void;
}

export class ConsoleJournal implements Journal {
  note(text: string): void {
    console.log(text);
  }
}

export class MemoryStore implements Store {
  readonly #documents = new Map<string, string>();

  constructor(private readonly journal: Journal) {}

  get names(): readonly string[] {
    return [...this.#documents.keys()];
  }

  save(name: string, text: string): void {
    this.#documents.set(name, text);
    this.journal.note(`saved ${name}: ${text}`);
  }
}

export class StatusPage {
  constructor(private readonly store: Store) {}

  render(): string {
    return `documents: ${this.store.names.join(', ')}`;
  }
}

export class Editor {
  readonly #words: string[] = [];

  constructor(
    private readonly clientId: string,
    private readonly store: Store,
  ) {}

  type(word: string): void {
    this.#words.push(word);
  }

  close(): void {
    this.store.save(`${this.clientId}.txt`, this.#words.join(' '));
  }
}

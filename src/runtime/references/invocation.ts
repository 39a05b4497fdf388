import type { Annotation } from '../../metadata/annotation.js';
import type { MemberName } from '../../metadata/declarations.js';
import type { Bean } from '../../spi/bean.js';
import type { InvocationContext } from '../../spi/invocation-context.js';
import type { Lifetime } from '../lifetimes/lifetime.js';

export type Link = (context: InvocationContext) => unknown;

/** What all calls of one method on one instance have in common. */
export interface CallSite {
  readonly lifetime: Lifetime;
  readonly method: MemberName;
  readonly async: boolean;
  readonly bindings: readonly Annotation[];
  readonly links: readonly Link[];
  readonly last: (args: unknown[]) => unknown;
}

/** Each link gets a context of its own, which knows its place. So `proceed()` can be repeated, or wait for an await. */
export class Invocation implements InvocationContext {
  args: unknown[];
  readonly #site: CallSite;
  readonly #next: number;
  readonly #first: Invocation | undefined;
  #data: Map<unknown, unknown> | undefined;

  constructor(site: CallSite, args: unknown[], next: number, first: Invocation | undefined) {
    this.args = args;
    this.#site = site;
    this.#next = next;
    this.#first = first;
  }

  get target(): unknown {
    return this.#site.lifetime.instance;
  }

  get method(): MemberName {
    return this.#site.method;
  }

  get async(): boolean {
    return this.#site.async;
  }

  get bindings(): readonly Annotation[] {
    return this.#site.bindings;
  }

  get bean(): Bean {
    return this.#site.lifetime.bean.bean;
  }

  get data(): Map<unknown, unknown> {
    return ((this.#first ?? this).#data ??= new Map());
  }

  proceed(): unknown {
    const site = this.#site;
    const next = this.#next;
    if (next === site.links.length) return site.last(this.args);
    return site.links[next]!(new Invocation(site, this.args, next + 1, this.#first ?? this));
  }
}

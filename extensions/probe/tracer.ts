import { AsyncVariable } from 'sinter/spi';
import type { Invocation } from './protocol.js';
import { Ring } from './ring.js';
import { shorten, showError } from './text.js';

/** A loop or a deep recursion must not make one tree grow without bound. */
const MAX_CALLS_PER_TREE = 200;

interface Tree {
  readonly root: Invocation;
  readonly began: number;
  size: number;
}

/** A call in progress. */
export interface Span {
  readonly call: Invocation;
  /** Runs `body` so that the calls it makes, at once or later, nest under this one. */
  within<T>(body: () => T): T;
  end(error?: string): void;
}

/** Builds invocation trees, following asynchronous calls. */
export class Tracer {
  readonly trees: Ring<Invocation>;
  readonly #current = new AsyncVariable<{ tree: Tree; call: Invocation }>();
  #lastId = 0;

  constructor(logSize: number) {
    this.trees = new Ring(logSize);
  }

  /** Starts a new tree, whatever is in progress. */
  beginTree(label: string, args?: string): Span {
    const root = this.#newCall(label, args, 0);
    this.trees.add(root);
    return this.#span({ root, began: performance.now(), size: 1 }, root);
  }

  /** Records one call, and hands on its result or its error. */
  trace(label: string, args: string | undefined, body: () => unknown): unknown {
    const span = this.#begin(label, args);
    if (span === undefined) return body();
    const fail = (error: unknown): never => {
      span.end(showError(error));
      throw error;
    };
    const succeed = (value: unknown): unknown => {
      span.end();
      return value;
    };
    try {
      const result = span.within(body);
      // The caller gets the derived promise, so that a rejection which it ignores is still reported as unhandled.
      return isPlainPromise(result) ? result.then(succeed, fail) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  }

  #begin(label: string, args: string | undefined): Span | undefined {
    const parent = this.#current.get();
    // A timer or a server started inside a call inherits its context for good; what it does later is a new tree.
    if (parent === undefined || (parent.call.duration !== undefined && parent.tree.root.duration !== undefined)) {
      return this.beginTree(label, args);
    }
    const { tree } = parent;
    if (++tree.size > MAX_CALLS_PER_TREE) {
      tree.root.omitted = tree.size - MAX_CALLS_PER_TREE;
      return undefined;
    }
    const call = this.#newCall(label, args, performance.now() - tree.began);
    parent.call.calls.push(call);
    return this.#span(tree, call);
  }

  #newCall(label: string, args: string | undefined, offset: number): Invocation {
    return { id: ++this.#lastId, label: shorten(label), time: Date.now(), offset, args, calls: [] };
  }

  #span(tree: Tree, call: Invocation): Span {
    return {
      call,
      within: (body) => this.#current.run({ tree, call }, body),
      end(error) {
        call.duration = performance.now() - tree.began - call.offset;
        call.error = error;
      },
    };
  }
}

/** A promise of a subclass, or with members such as `cancel`, has to reach the caller as it is. */
function isPlainPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise && value.constructor === Promise && Object.keys(value).length === 0;
}

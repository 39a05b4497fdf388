// The only place where Sinter generates code. The source holds nothing but counters: classes, values and field names
// arrive as constants, so no text of a user's can become code.
import type { Callable } from '../../metadata/elements.js';

/** Generating code costs about as much as this many calls save. */
export const HOT = 200;

/** Beyond this many statements V8 stops optimizing a function well. */
export const MAX_STATEMENTS = 128;

let allowed = true;
let serial = 0;

/** The body of a function, as it is written. */
export class Source {
  readonly #constants: unknown[] = [];
  readonly statements: string[] = [];

  constant(value: unknown): string {
    const known = this.#constants.indexOf(value);
    return `c${known >= 0 && value !== 0 ? known : this.#constants.push(value) - 1}`;
  }

  assign(expression: string): string {
    const variable = `v${this.statements.length}`;
    this.statements.push(`const ${variable} = ${expression};`);
    return variable;
  }

  /** Gives `undefined` where code generation is forbidden. */
  compile(parameters: string, result: string): Callable | undefined {
    if (!allowed) return undefined;
    const names = this.#constants.map((_, index) => `c${index}`).join(', ');
    // V8 shares compiled code and type feedback between equal sources, so each gets a name of its own.
    const body = `'use strict'; const [${names}] = constants;
      return function make${serial++}(${parameters}) { ${this.statements.join('\n')} return ${result}; };`;
    try {
      // oxlint-disable-next-line no-new-func, typescript/no-implied-eval
      return (new Function('constants', body) as (constants: unknown[]) => Callable)(this.#constants);
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      allowed = false;
      return undefined;
    }
  }
}

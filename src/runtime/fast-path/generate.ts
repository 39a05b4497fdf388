// The only place where Sinter generates code. The source holds nothing but counters: classes, values and field names
// arrive as constants, so no text of a user's can become code.
import type { Callable } from '../../metadata/elements.js';
import type { Plan, Supplier } from '../creation/binding.js';
import type { Notifier } from '../events/notifier.js';

/** Generating code costs about as much as this many calls save. */
export const HOT = 200;

/** Dependents are inlined up to this many statements. Beyond it V8 stops optimizing the function well. */
const MAX_STATEMENTS = 128;

let allowed = true;
let serial = 0;

class Source {
  readonly constants: unknown[] = [];
  readonly statements: string[] = [];
  #budget = MAX_STATEMENTS;

  constant(value: unknown): string {
    const known = this.constants.indexOf(value);
    return `c${known >= 0 && value !== 0 ? known : this.constants.push(value) - 1}`;
  }

  assign(expression: string): string {
    const variable = `v${this.statements.length}`;
    this.statements.push(`const ${variable} = ${expression};`);
    return variable;
  }

  take(input: Supplier): string {
    if (input.ready !== undefined) return this.constant(input.ready);
    return input.inlinable && this.#budget-- > 0
      ? this.make(input.inlinable)
      : this.assign(`${this.constant(input)}.supply()`);
  }

  make({ target, constructs, inputs, fields, refusePromise }: Plan): string {
    const values = inputs.map((input) => this.take(input));
    const args = values.splice(0, values.length - fields.length).join(', ');
    const made = this.assign(`${constructs ? 'new ' : ''}${this.constant(target)}(${args})`);
    if (!constructs) this.statements.push(`if (${made} instanceof Promise) ${this.constant(refusePromise)}(${made});`);
    fields.forEach((field, index) => {
      this.statements.push(
        field.shape.privateAccess
          ? `${this.constant(field)}.write(${made}, ${values[index]});`
          : `${made}[${this.constant(field.name)}] = ${values[index]};`,
      );
    });
    return made;
  }

  notify(notifier: Notifier): string {
    const longWay = `${this.constant(notifier)}.notifyNow(event, metadata)`;
    if (!notifier.direct) return this.assign(longWay);
    const { binding, name } = notifier.direct;
    const instance = this.assign(`${this.constant(binding)}.instance`);
    const call = `${this.constant(binding.runtime)}.leaveRunning(${instance}[${this.constant(name)}](event))`;
    return this.assign(`${instance} === undefined ? ${longWay} : (${call}, 1)`);
  }
}

/** One function that makes the bean and its dependents, or `undefined` where code generation is forbidden. */
export function generateFor(plan: Plan): (() => unknown) | undefined {
  if (!allowed) return undefined;
  const source = new Source();
  return compile(source, '', source.make(plan));
}

/** One function that notifies these observers in turn, each from a call site of its own, and counts the calls. */
export function generateFire(notifiers: readonly Notifier[]): Notifier['notifyNow'] | undefined {
  if (notifiers.length > MAX_STATEMENTS) return undefined;
  const source = new Source();
  const counts = notifiers.map((notifier) => source.notify(notifier));
  return compile(source, 'event, metadata', counts.join(' + ') || '0') as Notifier['notifyNow'] | undefined;
}

function compile(source: Source, parameters: string, result: string): Callable | undefined {
  if (!allowed) return undefined;
  const names = source.constants.map((_, index) => `c${index}`).join(', ');
  // V8 shares compiled code and type feedback between equal sources, so each gets a name of its own.
  const body = `'use strict'; const [${names}] = constants;
    return function make${serial++}(${parameters}) { ${source.statements.join('\n')} return ${result}; };`;
  try {
    // oxlint-disable-next-line no-new-func, typescript/no-implied-eval
    return (new Function('constants', body) as (constants: unknown[]) => Callable)(source.constants);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    allowed = false;
    return undefined;
  }
}

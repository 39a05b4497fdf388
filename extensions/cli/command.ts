import type { Deployment } from 'sinter/spi';
import type { Options } from './usage.js';

/** What a command is given, once its call has the right shape. */
export interface Call {
  readonly module: string;
  /** The operands after the module. */
  readonly operands: readonly string[];
  readonly options: Options;
  /** Loads the module and boots it as far as validation. */
  readonly inspect: () => Promise<Deployment>;
}

export interface Command {
  /** What follows the module, as the help text names it. */
  readonly operands: readonly string[];
  /** What may follow those any number of times. */
  readonly rest?: string;
  readonly options: readonly string[];
  /** Gives the text for standard output. */
  run(call: Call): Promise<string>;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

import { parseArgs } from 'node:util';

export const HELP = `Usage: sinter <command> <module> [options]

Inspects an application without creating any bean. The module's default export is
a Bootstrap, or a function that gives one. A TypeScript module needs tsx.

Commands:
  check <module>           list the problems that would stop boot, and warnings
      --json               print them as JSON
  explain <module> <Type>  say which bean is chosen for a type, and why not the others
      [<qualifier> ...]    such as Fast or Named=main (default: Default)
  graph <module>           print the dependency graph, with its faults marked
      --format <name>      mermaid (the default), dot or json
  report <module>          write one self-contained HTML page
      --out <file>         where to (default: sinter-report.html)

Options:
  -h, --help               print this text
  -v, --version            print the version

Exit status: 0 if the application is sound, 1 if it has problems,
2 for a wrong call or a module that does not load.`;

/** A wrong call, or a module that won't load: exit status 2. */
export class UsageError extends Error {}

const OPTIONS = {
  json: { type: 'boolean' },
  format: { type: 'string' },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface Options {
  readonly json?: boolean;
  readonly format?: string;
  readonly out?: string;
  readonly help?: boolean;
  readonly version?: boolean;
}

export function wrongCall(message: string): UsageError {
  return new UsageError(`${message}\nRun "sinter --help" for usage.`);
}

export function parseCall(args: string[]): { values: Options; positionals: string[] } {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw wrongCall((error as Error).message);
  }
}

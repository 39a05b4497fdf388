import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { check } from './check.js';
import { type Command, count } from './command.js';
import { explain } from './explain.js';
import { graph } from './graph.js';
import { loadBootstrap } from './load.js';
import { report } from './report.js';
import { HELP, type Options, parseCall, UsageError, wrongCall } from './usage.js';

export interface Outcome {
  readonly status: 0 | 1 | 2;
  readonly stdout?: string;
  readonly stderr?: string;
}

const COMMANDS = new Map<string, Command>(Object.entries({ check, explain, graph, report }));

async function runCommand([name, module, ...operands]: string[], options: Options): Promise<Outcome> {
  const command = COMMANDS.get(name ?? '');
  if (command === undefined) {
    const fault = name === undefined ? 'No command was given.' : `There is no command "${name}".`;
    throw wrongCall(`${fault} Choose from: ${[...COMMANDS.keys()].join(', ')}`);
  }
  const surplus = operands.length - command.operands.length;
  if (module === undefined || surplus < 0 || (surplus > 0 && command.rest === undefined)) {
    throw wrongCall(
      `Expected: ${['sinter', name, '<module>', ...command.operands, command.rest ?? []].flat().join(' ')}`,
    );
  }
  const foreign = Object.keys(options).find((option) => !command.options.includes(option));
  if (foreign !== undefined) throw wrongCall(`"sinter ${name}" has no option --${foreign}`);

  let problems = 0;
  const stdout = await command.run({
    module,
    operands,
    options,
    async inspect() {
      const deployment = await (await loadBootstrap(module)).inspect();
      problems = deployment.problems.length;
      return deployment;
    },
  });
  if (problems === 0) return { status: 0, stdout };
  const note = `sinter: ${module} has ${count(problems, 'problem')}. "sinter check" says more.`;
  return { status: 1, stdout, stderr: command === check ? undefined : note };
}

/** Runs the command line. Status 1 always means problems in the application, so any other failure is 2. */
export async function run(args: string[]): Promise<Outcome> {
  try {
    const { values, positionals } = parseCall(args);
    if (values.help) return { status: 0, stdout: HELP };
    if (values.version) return { status: 0, stdout: createRequire(import.meta.url)('sinter/package.json').version };
    return await runCommand(positionals, values);
  } catch (error) {
    if (!(error instanceof UsageError)) return { status: 2, stderr: `sinter: ${inspect(error)}` };
    return { status: 2, stderr: `sinter: ${error.message}${'cause' in error ? `\n${inspect(error.cause)}` : ''}` };
  }
}

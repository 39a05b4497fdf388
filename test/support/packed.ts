import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };

/** The root of the checkout. */
export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The name of each entry point, as users import it. */
export const specifiers = Object.keys(manifest.exports)
  .filter((entry) => entry !== './package.json')
  .map((entry) => `sinter${entry.slice(1)}`);

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  detached?: boolean;
}

/** Switches off the telemetry and the update checks of the tools that tests run. */
const NO_CALLING_HOME = {
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  npm_config_update_notifier: 'false',
};

/** A user's project: an ES module package in a temporary folder, which is removed when the process exits. */
export class Project {
  readonly dir = realpathSync(mkdtempSync(join(tmpdir(), 'sinter-')));

  constructor() {
    process.once('exit', () => rmSync(this.dir, { recursive: true, force: true }));
    this.write({ 'package.json': '{ "name": "consumer", "private": true, "type": "module" }' });
  }

  /** Writes files by their relative paths, with the folders that they need. */
  write(files: Record<string, string>): void {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.dir, name)), { recursive: true });
      writeFileSync(join(this.dir, name), text);
    }
  }

  /** The path of a command that a package installed here. */
  bin(name: string): string {
    return join(this.dir, 'node_modules/.bin', name);
  }

  /** Starts a command in the project. Its `outcome` resolves whatever the exit status. */
  start(command: string, args: string[] = [], { cwd = this.dir, env, detached }: RunOptions = {}) {
    // npm tells its scripts about the checkout through npm_* variables, which a user's shell would not have.
    const shell = Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name));
    const child = spawn(command, args, {
      cwd,
      detached,
      env: { ...Object.fromEntries(shell), ...NO_CALLING_HOME, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: 600_000,
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const outcome = new Promise<Outcome>((resolve, reject) => {
      child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
    });
    return { child, outcome };
  }

  /** Runs a command in the project and resolves whatever its exit status. */
  run(command: string, args: string[] = [], options: RunOptions = {}): Promise<Outcome> {
    return this.start(command, args, options).outcome;
  }

  /** Runs a command that must exit with 0, and gives what it printed. */
  async succeed(...call: Parameters<Project['run']>): Promise<string> {
    const { status, stdout, stderr } = await this.run(...call);
    if (status !== 0) throw new Error(`${call[0]} ${call[1]?.join(' ')} exited with ${status}\n${stdout}${stderr}`);
    return stdout;
  }

  async install(...packages: string[]): Promise<void> {
    await this.succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  }
}

let tarball: Promise<string> | undefined;

/** Packs the package as it is built now, unless test/run.ts has done so, and gives the tarball's path. */
export function pack(): Promise<string> {
  const packed = process.env.TEST_TARBALL;
  return (tarball ??= packed ? Promise.resolve(packed) : packInto(new Project()));
}

async function packInto(project: Project): Promise<string> {
  const printed = await project.succeed('npm', ['pack', root, '--ignore-scripts', '--silent']);
  return join(project.dir, printed.trim().split('\n').at(-1)!);
}

/** A new project outside the checkout that has installed the packed package, and any further `packages`. */
export async function installPacked(...packages: string[]): Promise<Project> {
  const project = new Project();
  await project.install(await pack(), ...packages);
  return project;
}

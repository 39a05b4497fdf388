import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface TestRecord {
  title: string;
  state: 'passed' | 'failed' | 'skipped' | 'never run';
}

export interface FileResult {
  tests: TestRecord[];
  output: string;
  /** Whether Sinter tried to generate code and was refused. */
  wantedToGenerate: boolean;
}

export interface RunOptions {
  flags: string[];
  env?: NodeJS.ProcessEnv;
  timeout: number;
}

const preload = new URL('preload.js', import.meta.url).href;

/** Runs one test file in a process of its own. A fault of the file as a whole is reported as one more failed test. */
export async function runFile(file: string, { flags, env, timeout }: RunOptions): Promise<FileResult> {
  const folder = await mkdtemp(join(tmpdir(), 'sinter-records-'));
  const recordsFile = join(folder, 'records.json');
  const child = spawn(process.execPath, [...flags, '--import', preload, file], {
    env: { ...process.env, ...env, TEST_RECORDS: recordsFile },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout,
    killSignal: 'SIGKILL',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [status, signal] = await once(child, 'close');

  const recorded: Partial<FileResult> = JSON.parse(await readFile(recordsFile, 'utf8').catch(() => '{}'));
  const { tests = [], wantedToGenerate = false } = recorded;
  await rm(folder, { recursive: true });

  const fail = (title: string) => tests.push({ title, state: 'failed' });
  if (child.killed) fail(`the file did not end within ${timeout / 1000} s`);
  else if (status !== 0 && !tests.some(({ state }) => state === 'failed'))
    fail(`the file ended with ${status ?? signal}`);
  else if (tests.length === 0) fail('the file registers no test');
  return { tests, output, wantedToGenerate };
}

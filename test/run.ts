// Usage: tsx test/run.ts [folder or file ...]
// Runs each *.test.ts in its own process; with no argument, all but test/slow.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import { globSync } from 'tinyglobby';
import { compile } from './support/runner/compile.js';
import { runFile, type FileResult, type TestRecord } from './support/runner/run-file.js';

const paths = process.argv.slice(2);
const skipsFail = process.env.CI === 'true';
const limit = pLimit(Math.min(availableParallelism(), 4));

function findFiles(): string[] {
  const ignore = ['**/node_modules'];
  if (paths.length === 0) return globSync('test/**/*.test.ts', { ignore: [...ignore, 'test/slow'] });
  return paths.flatMap((path) => (statSync(path).isFile() ? path : globSync(`${path}/**/*.test.ts`, { ignore })));
}

function isFailure({ state }: TestRecord): boolean {
  return state === 'skipped' ? skipsFail : state !== 'passed';
}

/**
 * Sinter must behave alike with generated code and with closures, so a file that passes runs once more where code
 * generation is forbidden. Server frameworks and the tools of the slow tests cannot run there.
 */
async function runBothWays(file: string): Promise<FileResult & { label: string }> {
  const timeout = /\bslow\//.test(file) ? 900_000 : 180_000;
  // Here one esbuild serves all files. A file that does not compile says so when it runs.
  await compile(resolve(file)).catch(() => {});
  const first = await runFile(file, [], timeout);
  if (first.tests.some(isFailure) || /\btest\/(slow|servers)\//.test(file)) return { ...first, label: file };
  const second = await runFile(file, ['--disallow-code-generation-from-strings'], timeout);
  return second.tests.some(isFailure)
    ? { ...second, label: `${file}, without code generation` }
    : { ...first, label: file };
}

async function runAndReport(file: string): Promise<TestRecord[]> {
  const started = performance.now();
  const { tests, output, label } = await runBothWays(file);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const failed = tests.some(isFailure);
  console.log(`${failed ? 'FAIL' : 'ok  '} ${label} (${tests.length} in ${seconds} s)`);
  if (failed) console.log(output);
  for (const { title, state } of tests) if (state !== 'passed') console.log(`     ${state}: ${title}`);
  return tests;
}

const tests = (await limit.map(findFiles().sort(), runAndReport)).flat();
const passed = tests.filter(({ state }) => state === 'passed').map(({ title }) => title);
const failed = tests.filter(isFailure).length;
const skipped = tests.length - passed.length - failed;

if (paths.length === 0) {
  // scripts/check-rules.ts looks for the rule ids here.
  mkdirSync('node_modules/.cache', { recursive: true });
  writeFileSync('node_modules/.cache/passed-tests.json', JSON.stringify(passed));
}

if (skipped > 0) console.log(`\n${skipped} skipped, which fails under CI=true`);
console.log(`\n${passed.length} passed, ${failed} failed`);
process.exitCode = failed > 0 || tests.length === 0 ? 1 : 0;

// Usage: tsx test/run.ts [folder or file ...]
// Runs each *.test.ts in its own process; with no argument, all but test/slow.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import { globSync } from 'tinyglobby';
import { pack } from './support/packed.js';
import { compile } from './support/runner/compile.js';
import { runFile, type FileResult, type RunOptions, type TestRecord } from './support/runner/run-file.js';

const paths = process.argv.slice(2);
const skipsFail = process.env.CI === 'true';
const isSlow = (file: string) => /\btest\/slow\//.test(file);
const usesServers = (file: string) => /\btest\/servers\//.test(file);

const NO_CODE_GENERATION = '--disallow-code-generation-from-strings';
const SLOW: RunOptions = { flags: [], timeout: 900_000 };
const QUICK: RunOptions = {
  // These processes end before V8's optimizing compilers pay off, and have no spare core for its garbage collector.
  flags: ['--max-opt=1', '--liftoff-only', '--single-threaded-gc', '--min-semi-space-size=16'],
  // Where this is set, Node parses every root certificate as it starts. No quick test uses TLS.
  env: { NODE_EXTRA_CA_CERTS: undefined },
  timeout: 180_000,
};
let ranBothWays = 0;

function findFiles(): string[] {
  const ignore = ['**/node_modules'];
  if (paths.length === 0) return globSync('test/**/*.test.ts', { ignore: [...ignore, 'test/slow'] });
  return paths.flatMap((path) => (statSync(path).isFile() ? path : globSync(`${path}/**/*.test.ts`, { ignore })));
}

function isFailure({ state }: TestRecord): boolean {
  return state === 'skipped' ? skipsFail : state !== 'passed';
}

/**
 * Sinter must behave alike with generated code and with closures. So a file runs where code generation is forbidden, and
 * if Sinter would have generated any, once more where it is allowed. Servers and slow tests need it, and run once.
 */
async function runBothWays(file: string): Promise<FileResult & { label: string }> {
  if (isSlow(file)) return { ...(await runFile(file, SLOW)), label: file };
  if (!usesServers(file)) {
    const result = await runFile(file, { ...QUICK, flags: [...QUICK.flags, NO_CODE_GENERATION] });
    if (result.tests.some(isFailure)) return { ...result, label: `${file}, without code generation` };
    if (!result.wantedToGenerate) return { ...result, label: file };
    ranBothWays++;
  }
  return { ...(await runFile(file, QUICK)), label: file };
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

// The longest go first, so that no core idles at the end.
const files = findFiles()
  .sort()
  .sort((a, b) => Number(usesServers(b)) - Number(usesServers(a)));
if (files.filter(isSlow).length > 1) process.env.TEST_TARBALL = await pack();
// Here one esbuild serves all files, and what they import. A file that does not compile says so when it runs.
const imported = globSync('{test,examples}/**/*.ts', {
  ignore: ['**/node_modules', '**/*.test.ts', 'test/release/1.0'],
});
await Promise.allSettled([...files, ...imported].map((file) => compile(resolve(file))));
// Tests also wait, for timers, installs and servers, so one more runs than there are cores.
const atOnce = Math.min(availableParallelism() + 1, 4);
const tests = (await pLimit(atOnce).map(files, runAndReport)).flat();
if (paths.length === 0 && ranBothWays === 0) {
  console.log('FAIL No file ran with generated code. See how test/support/runner/recording-uvu.ts detects the need.');
  tests.push({ title: 'generated code is tested', state: 'failed' });
}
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

import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bootstrap, DeploymentError } from 'sinter';
import { Config, config } from 'sinter/config';

const root = mkdtempSync(join(tmpdir(), 'sinter files é#'));
process.on('exit', () => rmSync(root, { recursive: true }));

/** Writes a file into a new folder and gives its path. */
export function file(name, content) {
  const path = join(mkdtempSync(join(root, 'case')), name);
  writeFileSync(path, content);
  return path;
}

/** The Config of a container that has no environment unless the options give one. */
export async function configOf(options, bootstrap = new Bootstrap()) {
  await using container = await bootstrap.extensions(config({ env: {}, ...options })).initialize();
  return container.get(Config);
}

/** Every setting of one file, as text. Lists show up through their indexed keys. */
export async function settingsOf(name, content, fileOptions = {}) {
  const loaded = await configOf({ files: [{ path: file(name, content), ...fileOptions }] });
  const keys = loaded.keys();
  return Object.fromEntries(keys.filter((key) => !keys.includes(`${key}[0]`)).map((key) => [key, loaded.get(key)]));
}

/** The Config of one file. */
export function read(name, content, options = {}) {
  return configOf({ files: [file(name, content)], ...options });
}

/** What `work` gives, and the warnings that its boots print. */
export async function withWarnings(work) {
  const { warn } = console;
  const warnings: string[] = [];
  console.warn = (message) => warnings.push(message);
  try {
    return { result: await work(), warnings };
  } finally {
    console.warn = warn;
  }
}

/** The messages of the problems that a boot fails with. */
export async function problemsOf(boot) {
  const error = await boot.then(
    () => assert.fail('the boot succeeded'),
    (failure) => failure,
  );
  if (!(error instanceof DeploymentError)) throw error;
  return error.problems.map(({ message }) => message);
}

/** Asserts that a boot fails with exactly one problem for each pattern, and never shows the secret of these tests. */
export async function refuses(boot, ...patterns) {
  const problems = await problemsOf(boot);
  assert.equal(problems.length, patterns.length, problems.join('\n'));
  patterns.forEach((pattern, index) => assert.match(problems[index], pattern));
  assert.doesNotMatch(problems.join('\n'), /hunter2/);
}

/** The same text as editors save it. It must hold no characters outside Windows-1252 but those listed here. */
export function savedForms(text) {
  const western = Buffer.from(text.replaceAll('€', '\x80').replaceAll('“', '\x93').replaceAll('”', '\x94'), 'latin1');
  return {
    clean: text,
    'byte-order mark': `\uFEFF${text}`,
    'UTF-16LE': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'UTF-16LE without a mark': Buffer.from(text, 'utf16le'),
    'UTF-16BE without a mark': Buffer.from(text, 'utf16le').swap16(),
    'Windows-1252': western,
    CRLF: text.replaceAll('\n', '\r\n'),
    CR: text.replaceAll('\n', '\r'),
    'trailing blanks': text.replaceAll('\n', ' \t \n'),
    'blank lines around': `\n  \n${text}\n \n\n`,
    'no final line end': text.trimEnd(),
  };
}

import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Bootstrap } from 'sinter';
import { UsageError } from './usage.js';

const TYPESCRIPT_FILE = /\.([cm]?ts|tsx)$/;

const require = createRequire(import.meta.url);

/** When a CommonJS application requires the library, tsx would compile it, and so make a second copy. */
async function registerSparingLibrary(tsx: string): Promise<void> {
  const library = join(dirname(require.resolve('sinter/package.json')), 'dist', sep);
  const loadAsItIs = require.extensions['.js'];
  await import(tsx);
  const compile = require.extensions['.js'];
  require.extensions['.js'] = (module, file): unknown =>
    (file.startsWith(library) ? loadAsItIs : compile)(module, file);
}

async function enableTypeScript(file: string): Promise<void> {
  let tsx: string;
  try {
    tsx = import.meta.resolve('tsx');
  } catch {
    throw new UsageError(
      `${file} is TypeScript, and loading it needs tsx, which is not installed.\n` +
        'Run "npm install --save-dev tsx", or name the compiled JavaScript file.',
    );
  }
  await registerSparingLibrary(tsx);
}

function defaultOf(value: unknown): unknown {
  return typeof value === 'object' && value !== null && 'default' in value ? value.default : undefined;
}

async function evaluate(file: string): Promise<unknown> {
  const path = resolve(file);
  // On Node 20 a .cts file that is imported cannot require an ES module.
  const exported: unknown = file.endsWith('.cts') ? require(path) : defaultOf(await import(pathToFileURL(path).href));
  // A module compiled to CommonJS keeps its default export one level down.
  const value = defaultOf(exported) ?? exported;
  return typeof value === 'function' ? value() : value;
}

/** The `Bootstrap` that a module's default export is, or gives. */
export async function loadBootstrap(file: string): Promise<Bootstrap> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${file}`);
  if (TYPESCRIPT_FILE.test(file)) await enableTypeScript(file);

  const value = await evaluate(file).catch((cause: unknown) => {
    throw new UsageError(`${file} did not load:`, { cause });
  });
  if (value instanceof Bootstrap) return value;
  if (value?.constructor?.name === Bootstrap.name) {
    throw new UsageError(`${file} uses another copy of Sinter than this command. Run the project's own: npx sinter`);
  }
  throw new UsageError(
    `The default export of ${file} must be a Bootstrap, or a function that gives one, as in:\n` +
      '  export default new Bootstrap().beanClasses(Checkout);',
  );
}

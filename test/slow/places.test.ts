// Places lead to the line that was written, whatever compiled and runs it.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { root } from '../support/packed.js';
import { installSetup } from '../support/setups.js';

const APP = `import { Bootstrap, Implements, Inject, Produces, token } from 'sinter';
import { defaults, DefaultBean } from 'sinter/defaults';

interface Mailer {
  send?(): void;
}
const Mailer = token<Mailer>('Mailer');

@Implements(Mailer)
export class Smtp { // Smtp
  port = 25;
}

@DefaultBean()
@Implements(Mailer)
export class Fallback {} // Fallback

export class Mailers {
  @Produces(Mailer)
  fake(): Mailer { // Mailers.fake()
    return {};
  }
}

@Inject(Mailer)
export class Receipts { // Receipts, constructor parameter 1
  @Inject(Mailer)
  backup!: Mailer; // Receipts.backup

  constructor(readonly mailer: Mailer) {}
}

export async function places(): Promise<string> {
  const { problems } = await new Bootstrap()
    .beanClasses(Smtp, Fallback, Mailers, Receipts)
    .value(Mailer, {}) // Mailer
    .factory(String, [Fallback], () => '') // the factory of String, parameter 1
    .extensions(defaults()) // extension "defaults"
    .inspect();
  const all = problems.flatMap((problem) => problem.places ?? []);
  return [...new Set(all.map(({ subject, file, line }) => subject + ' ' + file + ':' + line))].sort().join('; ');
}
`;

const EXPECTED = APP.split('\n')
  .flatMap((text, index) =>
    text.includes('// ') ? `${text.split('// ')[1]} ${join('src', 'app.ts')}:${index + 1}` : [],
  )
  .sort()
  .join('; ');

const [vite, jest] = await Promise.all(['vite', 'jest'].map((name) => installSetup(`test/slow/setups/${name}`)));
// The plugin for Vite compiles decorators with it.
symlinkSync(join(root, 'node_modules/esbuild'), join(vite.dir, 'node_modules/esbuild'));
const spec = `import { places } from './app.js';
  test('places', async () => expect(await places()).toBe(${JSON.stringify(EXPECTED)}));`;
vite.write({
  'src/app.ts': APP,
  'src/main.ts': `import { places } from './app.js';\nconsole.log(await places());`,
  'src/places.spec.js': spec,
  'vite.config.js': `import { sinter } from 'sinter/vite';\nexport default { plugins: [sinter()] };`,
});
jest.write({ 'src/app.ts': APP, 'src/places.spec.ts': spec.replace('./app.js', './app') });

const tool = (name: string) => join(root, 'node_modules/.bin', name);

async function assertPlaces(command: string, ...args: string[]) {
  assert.equal((await vite.succeed(command, args)).trim(), EXPECTED);
}

for (const experimentalDecorators of [false, true]) {
  const dialect = experimentalDecorators ? 'legacy' : 'standard';
  const options = {
    target: 'es2022',
    lib: ['esnext', 'dom'],
    sourceMap: true,
    skipLibCheck: true,
    experimentalDecorators,
  };
  const configure = () => {
    const compilerOptions = { ...options, module: 'nodenext', rootDir: 'src', outDir: 'out' };
    vite.write({ 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }) });
  };

  test(`tsx, with ${dialect} decorators`, () => {
    configure();
    return assertPlaces(tool('tsx'), 'src/main.ts');
  });

  test(`tsc, with ${dialect} decorators, with and without --enable-source-maps`, async () => {
    configure();
    await vite.succeed(tool('tsc'));
    await assertPlaces(process.execPath, 'out/main.js');
    await assertPlaces(process.execPath, '--enable-source-maps', 'out/main.js');
  });

  test(`a minified bundle that holds Sinter too, with ${dialect} decorators`, async () => {
    configure();
    const flags = ['--bundle', '--minify', '--keep-names', '--sourcemap', '--platform=node', '--format=esm'];
    await vite.succeed(tool('esbuild'), ['src/main.ts', ...flags, '--target=es2022', '--outfile=out/bundle.js']);
    await assertPlaces(process.execPath, 'out/bundle.js');
  });

  test(`Vitest, with ${dialect} decorators`, async () => {
    configure();
    await vite.succeed(vite.bin('vitest'), ['run', '--globals', 'src/places']);
  });

  test(`Jest, with ${dialect} decorators`, async () => {
    const compilerOptions = { ...options, module: 'commonjs', isolatedModules: true };
    jest.write({ 'tsconfig.json': JSON.stringify({ compilerOptions }) });
    await jest.succeed(jest.bin('jest'), ['--preset=ts-jest', '--runInBand', 'src/places']);
  });
}

test.run();

// A user's project that holds the fixtures of release 1.0, and all the runs whose output was recorded.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, type Outcome, type Project } from '../support/packed.js';
import { programFor } from './declarations.js';

export const fixtures = join(root, 'test/release/1.0');
export const recording = join(fixtures, 'recorded.json');

const LIBRARIES = ['@types', '@electric-sql/pglite', 'connect', 'express', 'fastify', 'pg', 'pino', 'tsx', 'uvu'];

export const snapshots: Record<string, string> = Object.fromEntries(
  readdirSync(join(fixtures, 'api')).map((file) => [
    file.replace('.txt', '').replace('-', '/'),
    readFileSync(join(fixtures, 'api', file), 'utf8'),
  ]),
);

export const declarationsFile = (specifier: string) => `declarations/${specifier.replace('/', '-')}.ts`;

/** Copies the fixtures into a project that has Sinter and compiles them. Gives the errors, each starting with a path. */
export async function compileFixtures(project: Project): Promise<string[]> {
  cpSync(fixtures, project.dir, { recursive: true });
  for (const library of LIBRARIES) {
    const link = join(project.dir, 'node_modules', library);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(root, 'node_modules', library), link);
  }
  for (const specifier of Object.keys(snapshots)) {
    project.write({ [declarationsFile(specifier)]: programFor(specifier, snapshots) });
  }
  const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
  return [
    ...(await compile(project, 'tsconfig.json', ['declarations', 'programs', 'command'], {})),
    ...(await compile(project, 'examples/tsconfig.json', ['.'], { noEmit: true })),
    ...(await compile(project, 'legacy/tsconfig.json', ['.'], legacy)),
  ];
}

async function compile(project: Project, file: string, include: string[], options: object): Promise<string[]> {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    moduleDetection: 'force',
    types: ['node'],
    skipLibCheck: true,
    ...options,
  };
  project.write({ [file]: JSON.stringify({ compilerOptions, include }) });
  const tsc = await project.run(join(root, 'node_modules/.bin/tsc'), ['-p', file, '--pretty', 'false']);
  if (tsc.status !== 0 && tsc.stdout === '') throw new Error(`tsc exited with ${tsc.status}\n${tsc.stderr}`);
  return tsc.stdout.split(/\n(?=\S)/).filter(Boolean);
}

/** How much of a run's output release 1.0 promised. See compare.ts. */
export type Promised = 'text' | 'headlines' | 'json' | 'flags' | 'version';

export interface Run {
  title: string;
  promised: Promised;
  start(project: Project): Promise<Outcome>;
}

// Nothing of the machine may reach a program that reads its environment.
const env = { DATABASE_URL: '', MAIL_ENABLED: undefined, SINTER_PROFILE: undefined, NO_COLOR: '1', PORT: '0' };

const PRINTING_REPORTS = ['programs/errors-1', 'programs/readme-3'];

function program(folder: string): Run {
  return {
    title: folder,
    promised: PRINTING_REPORTS.includes(folder) ? 'headlines' : 'text',
    start: (project) => project.run(process.execPath, ['main.js'], { cwd: join(project.dir, folder), env }),
  };
}

/** Examples run as `npm start` runs them, through tsx. */
function example(file: string, promised: Promised = 'text'): Run {
  return {
    title: `examples/${file}`,
    promised,
    start: (project) => project.run(process.execPath, ['--import', 'tsx', `examples/${file}`], { env }),
  };
}

/** A call of the command. The title of each page that it `writes` counts as output. */
function command(call: string, promised: Promised, writes?: string): Run {
  return {
    title: `sinter ${call}`.trim(),
    promised,
    async start(project) {
      const cwd = join(project.dir, 'command');
      const home = join(project.dir, 'node_modules/sinter');
      const { bin } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
      const args = [join(home, bin.sinter), ...call.split(' ').filter(Boolean)];
      const outcome = await project.run(process.execPath, args, { cwd, env });
      if (writes) outcome.stdout += /<title>.*?<\/title>/.exec(readFileSync(join(cwd, writes), 'utf8'))?.[0];
      return outcome;
    },
  };
}

export const runs: Run[] = [
  example('visit-server.ts'),
  example('visit-probe.ts'),
  example('use-extensions.ts'),
  example('shop/main.ts', 'headlines'),
  ...['config', 'logging', 'plugins', 'testing', 'xml'].map((name) => example(`${name}/main.ts`)),
  ...['programs', 'legacy'].flatMap((kind) =>
    readdirSync(join(fixtures, kind)).map((name) => program(`${kind}/${name}`)),
  ),
  ...['--help', '-h'].map((call) => command(call, 'flags')),
  ...['--version', '-v'].map((call) => command(call, 'version')),
  ...['check sound.ts', 'check sound.js', 'check broken.js'].map((call) => command(call, 'headlines')),
  ...['explain sound.js Mailer', 'explain broken.js Mailer'].map((call) => command(call, 'headlines')),
  ...['check sound.js --json', 'check broken.js --json'].map((call) => command(call, 'json')),
  ...['graph sound.js --format json', 'graph broken.js --format json'].map((call) => command(call, 'json')),
  ...['', ' --format mermaid', ' --format dot'].map((flag) => command(`graph sound.js${flag}`, 'text')),
  command('report sound.js', 'text', 'sinter-report.html'),
  command('report broken.js --out pages/broken.html', 'text', 'pages/broken.html'),
  ...['', 'inspect sound.js', 'check', 'check missing.js', 'check sound.js --nonsense'].map((c) => command(c, 'text')),
  ...['explain sound.js Nothing', 'graph sound.js --format png'].map((call) => command(call, 'text')),
];

/** What a run gave, without what differs from one run to the next. */
export async function outcomeOf(run: Run, project: Project): Promise<Outcome> {
  const { status, stdout, stderr } = await run.start(project);
  const steady = (text: string) =>
    text
      .replaceAll(project.dir, '<project>')
      .replaceAll(/127\.0\.0\.1:\d+/g, '<address>')
      .replaceAll(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, '<time>')
      .replaceAll(/"time":\d+,"pid":\d+,"hostname":"[^"]*"/g, '<process>')
      .replaceAll(/\d+\.\d+ ?ms/g, '<duration>');
  return { status, stdout: steady(stdout), stderr: steady(stderr) };
}

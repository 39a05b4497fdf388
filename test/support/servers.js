// Throwaway Redis and PostgreSQL servers on free loopback ports, so that no server of the machine is ever touched.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';

/** Debian keeps PostgreSQL's programs off the PATH. */
const postgresFolder = globSync('*/bin/', { cwd: '/usr/lib/postgresql', onlyDirectories: true, absolute: true }).at(-1);
const postgresProgram = (name) => (postgresFolder ? join(postgresFolder, name) : name);
const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

export const hasRedis = () => isInstalled('redis-server');
export const hasPostgres = () => isInstalled(postgresProgram('initdb'));

// By default a signal ends the process without its exit listeners, which would leave the servers running.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Starts a server that can be crashed, and started again with its data on the same port. */
async function serve({ url, port, folder, command, args, user, readyLine, crashSignal }) {
  let child;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = '';
      child = spawn(command, args, { cwd: folder, ...user, stdio: ['ignore', 'pipe', 'pipe'] });
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (text) => readyLine.test((log += text)) && resolve());
      child.on('error', reject).on('exit', () => reject(new Error(`${command} did not start:\n${log}`)));
    });
  const crash = async () => isRunning() && child.kill(crashSignal) && once(child, 'exit');
  process.once('exit', () => isRunning() && child.kill(crashSignal));
  await start();
  const remove = async () => {
    await crash();
    rmSync(folder, { recursive: true, force: true });
  };
  return { url, port, start, crash, remove, signal: (name) => child.kill(name) };
}

/** By default with the settings that the manual asks for. */
export async function startRedis(settings = ['--appendonly', 'yes', '--appendfsync', 'always']) {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'sinter-redis-'))];
  return serve({
    url: `redis://127.0.0.1:${port}`,
    port,
    folder,
    command: 'redis-server',
    args: ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', '', ...settings],
    readyLine: /Ready to accept connections/,
    crashSignal: 'SIGKILL',
  });
}

export async function startPostgres() {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'sinter-postgres-'))];
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const setup = ['-D', folder, '-U', 'postgres', '--auth=trust', '--no-sync', '--encoding=UTF8', '--no-locale'];
  execFileSync(postgresProgram('initdb'), setup, { cwd: folder, ...user });
  return serve({
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    port,
    folder,
    user,
    command: postgresProgram('postgres'),
    args: ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F'],
    readyLine: /ready to accept connections/,
    // Ends every process of the server with no shutdown, so that the next start recovers from the log.
    crashSignal: 'SIGQUIT',
  });
}

import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Project } from './packed.js';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function accepts(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Runs a server for as long as `use` takes. `$PORT` in its arguments is a free port. A failure shows what it printed. */
export async function serving(project: Project, command: string, args: string[], use: (url: string) => Promise<void>) {
  const port = await freePort();
  const { child, outcome } = project.start(
    command,
    args.map((arg) => arg.replace('$PORT', String(port))),
    { detached: true },
  );
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const stop = () => {
    // The whole group, since some servers leave their work to a child.
    if (isRunning()) process.kill(-child.pid!, 'SIGKILL');
    return outcome;
  };
  try {
    while (!(await accepts(port))) {
      if (!isRunning()) throw new Error('The server ended before it listened.');
      await sleep(50);
    }
    await use(`http://127.0.0.1:${port}`);
  } catch (error) {
    const { stdout, stderr } = await stop();
    console.log(`${command} printed:\n${stdout}${stderr}`);
    throw error;
  }
  return stop();
}

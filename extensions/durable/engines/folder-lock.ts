import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { IllegalStateError } from 'sinter';

/** A process that wants the folder. All of this is in the name of its file, which so appears whole or not at all. */
interface Claim {
  readonly pid: number;
  /** Tells the process from a later one with its pid. Known on Linux only. */
  readonly started: string;
  /** Where the pid means that process. */
  readonly place: string;
}

const CLAIM = /^in-use-by\.(\d+)\.(\d*)\.[\da-f]+\.(.+)$/;
const HEARTBEAT = 5000;
/** A claim from another machine or container cannot be checked, and counts until it is this old. */
const SILENCE = 30_000;
const ROUNDS = 4;

/**
 * Keeps others out of the folder, as PGlite does not, until the function that it gives is called. Each contender
 * writes a claim and then looks for others, so two can never both win. A killed process holds nobody up.
 */
export async function lockFolder(folder: string, onError: (error: unknown) => void): Promise<() => Promise<void>> {
  await mkdir(folder, { recursive: true });
  const own = `in-use-by.${process.pid}.${startOf(process.pid)}.${randomUUID().slice(0, 8)}.${place()}`;
  const path = join(folder, own);
  for (let round = 1; ; round++) {
    await writeFile(path, '');
    const rival = await findRival(folder, own);
    if (!rival) break;
    await rm(path);
    if (round === ROUNDS) throw refusal(folder, rival);
    // Two that start together both step back, and chance then lets one go first.
    await sleep(Math.random() * 100);
  }
  const heartbeat = setInterval(() => void utimes(path, new Date(), new Date()).catch(onError), HEARTBEAT).unref();
  return () => {
    clearInterval(heartbeat);
    return rm(path, { force: true });
  };
}

/** Removes the claims of the dead on its way. */
async function findRival(folder: string, own: string): Promise<(Claim & { file: string }) | undefined> {
  for (const file of await readdir(folder)) {
    const [, pid, started = '', where] = CLAIM.exec(file) ?? [];
    if (where === undefined || file === own) continue;
    const claim = { pid: Number(pid), started, place: where, file };
    const path = join(folder, file);
    if (where === place() ? isRunning(claim) : await isFresh(path)) return claim;
    await rm(path, { force: true });
  }
  return undefined;
}

function refusal(folder: string, rival: Claim & { file: string }): Error {
  const isHere = rival.place === place();
  const holder = isHere
    ? rival.pid === process.pid
      ? 'another container of this process'
      : `process ${rival.pid}`
    : `process ${rival.pid} on another machine or in another container, or was less than ${SILENCE / 1000} seconds ago`;
  return new IllegalStateError(
    `The folder ${folder} is in use by ${holder}. embeddedEngine() serves one at a time: close that one, choose another folder, ` +
      `or share a server through bullmqEngine(). If that process is not this application, remove ${rival.file} from the folder.`,
  );
}

function isRunning({ pid, started }: Claim): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    // Another user's process may not show in /proc.
    return (error as NodeJS.ErrnoException).code === 'EPERM' && [started, ''].includes(startOf(pid));
  }
  return startOf(pid) === started;
}

async function isFresh(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return stats !== undefined && Date.now() - stats.mtimeMs < SILENCE;
}

/** Empty where there is no /proc, and for a process that has died but has not been reaped. */
function startOf(pid: number): string {
  const status = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? '' : (fields[19] ?? '');
}

function place(): string {
  const pidNamespace = orEmpty(() => readlinkSync('/proc/self/ns/pid'));
  return `${hostname()}-${pidNamespace}`.replaceAll(/[^\w-]/g, '');
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

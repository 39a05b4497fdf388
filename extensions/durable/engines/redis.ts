import type { Redis, RedisOptions } from 'ioredis';
import { briefly } from '../waiting.js';
import { StillConnecting, type Link, type Needs } from './backend.js';
import { importBullmq, importIoredis, requirePeers } from './peers.js';

const MAX_COMMANDS_PER_WRITE = 24;

/** Does not wait for the server: ioredis connects, and reconnects, for as long as it takes. */
export async function connectToRedis(settings: RedisOptions & { url?: string }, needs: Needs): Promise<Link> {
  const { url, ...given } = settings;
  if (given.keyPrefix) throw new TypeError('BullMQ cannot use "keyPrefix". Give bullmqEngine() a "namespace" instead.');
  const { bullmq, ioredis } = await requirePeers('bullmqEngine() on Redis', {
    bullmq: importBullmq(),
    ioredis: importIoredis(),
  });
  // Workers must outlast an outage. Storing has a time limit of its own.
  const options = { ...given, maxRetriesPerRequest: null, enableOfflineQueue: true, lazyConnect: false };
  const client = url === undefined ? new ioredis.Redis(options) : new ioredis.Redis(url, options);
  const clients = withDuplicates(client);
  coalesceWrites(client);
  let failure: unknown;
  client.on('ready', () => (failure = undefined));
  client.on('error', (error) => {
    failure = error;
    needs.onError(error);
  });
  const reportEnd = (): void => {
    failure = new Error('its "retryStrategy" has given up on Redis, so this process stores and delivers no more');
    needs.onError(failure);
  };
  client.on('end', reportEnd);
  return {
    bullmq,
    connection: client,
    factory: bullmq.createRedisBackend,
    // A batch is still a script for each event, and ioredis's pipeline costs more than it saves.
    prefersBatches: false,
    check(): undefined {
      if (client.status !== 'ready') throw failure ?? new StillConnecting('Redis has not answered yet');
    },
    async close(): Promise<void> {
      client.off('end', reportEnd);
      if (client.status === 'ready') await briefly(client.quit());
      for (const each of clients) {
        // BullMQ may connect a client again that is disconnected during an outage. It must then give up.
        each.options.retryStrategy = null;
        each.on('error', () => {}).disconnect();
      }
    },
  };
}

/**
 * Lets the commands of one tick share system calls, which are a large cost of a busy process. It holds back at most
 * half of the unanswered commands. If it held all, Redis and this process would take turns, each idle while the other
 * works. ioredis's own `enableAutoPipelining` is no better: it holds commands until the previous ones are answered.
 */
function coalesceWrites(client: Redis): void {
  const send = client.sendCommand.bind(client);
  let held = 0;
  client.sendCommand = (command, pipeline): unknown => {
    const socket = client.stream as Redis['stream'] | undefined;
    const allowed = Math.min(client.commandQueue.length / 2, MAX_COMMANDS_PER_WRITE);
    if (allowed > 1 && socket?.writableCorked === 0) {
      held = 0;
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    const answer = send(command, pipeline);
    if (++held >= allowed) socket?.uncork();
    return answer;
  };
}

/** The client, and the copies that workers will make of it to wait on. */
function withDuplicates(client: Redis): readonly Redis[] {
  const clients = [client];
  const duplicate = client.duplicate.bind(client);
  client.duplicate = ((overrides) => {
    const copy = duplicate(overrides);
    clients.push(copy as Redis);
    return copy;
  }) as Redis['duplicate'];
  return clients;
}

import { checkOptionNames } from 'sinter/spi';
import { requireName, requireWholeNumber } from '../checks.js';
import { DEFAULT_NAMESPACE, type Link, type Needs } from './backend.js';
import { DurableEngine } from './engine.js';
import { connectToPostgres } from './postgres.js';
import { connectToRedis } from './redis.js';

/** The options of `bullmqEngine`. */
export interface BullmqEngineOptions {
  /**
   * For Redis: a `redis://` or `rediss://` URL, ioredis's options, or an ioredis client. For PostgreSQL: a
   * `postgres://` URL, node-postgres's options with `connectionString`, `database` or `user`, or a `pg.Pool`.
   * A client or pool lends only its settings: the engine opens and closes connections of its own.
   */
  readonly connection: string | object;
  /** Keeps applications apart that share a server. The default is `'sinter'`. */
  readonly namespace?: string;
  /** Milliseconds after which a process that shows no sign of life loses its deliveries. The default is 30,000. */
  readonly lockDuration?: number;
}

const CALLER = 'bullmqEngine()';

/** BullMQ on a Redis or PostgreSQL server, for any number of processes. It needs `bullmq`, and `ioredis` or `pg`. */
export function bullmqEngine(options: BullmqEngineOptions): DurableEngine {
  checkOptionNames(options, ['connection', 'namespace', 'lockDuration'], CALLER);
  const { connection, namespace = DEFAULT_NAMESPACE, lockDuration = 30_000 } = options;
  requireName(namespace, CALLER, '"namespace"');
  requireWholeNumber(lockDuration, 500, CALLER, 'lockDuration');
  const connect = readConnection(connection);
  return new DurableEngine(async (needs) => ({
    ...(await connect(needs)),
    namespace,
    lockDuration,
    onError: needs.onError,
  }));
}

type Connect = (needs: Needs) => Promise<Link>;

function redis(settings: object): Connect {
  return (needs) => connectToRedis(settings, needs);
}

function postgres(settings: object): Connect {
  return (needs) => connectToPostgres(settings, needs);
}

function readConnection(connection: unknown): Connect {
  if (typeof connection === 'string') {
    if (/^rediss?:\/\//.test(connection)) return redis({ url: connection });
    if (/^postgres(?:ql)?:\/\//.test(connection)) return postgres({ connectionString: connection });
  } else if (typeof connection === 'object' && connection !== null) {
    const given = connection as Record<string, unknown>;
    if (given.isCluster) throw new TypeError(`${CALLER} does not work on Redis Cluster. Give it one primary.`);
    if (typeof given.defineCommand === 'function') return redis(given.options as object);
    if (typeof given.totalCount === 'number') return postgres(given.options as object);
    // A variable that is not set must not lead to whatever server is on the default port.
    const isBlank = Object.values(given).every((value) => value === undefined);
    const lacksUrl = ['url', 'connectionString'].some((key) => key in given && !given[key] && !given.host);
    if (typeof given.connect !== 'function' && !isBlank && !lacksUrl)
      return ['connectionString', 'database', 'user'].some((key) => key in given) ? postgres(given) : redis(given);
  }
  // The value stays out of the message, since it may hold a password.
  throw new TypeError(
    `${CALLER}: "connection" must be a redis:// or postgres:// URL, the options of ioredis or node-postgres, an ioredis client or a pg.Pool.`,
  );
}

import type * as BullMQ from 'bullmq';
import type * as IORedis from 'ioredis';

/** BullMQ does not export its version. These are the youngest of the exports that the engines use. */
const BULLMQ_EXPORTS = ['createPostgresBackend', 'assertSchemaCompatibility', 'SchemaMigrationRequiredError'];

/** Catches a failed `import()` of an optional peer. Bundlers let an import with a `catch` stay unresolved. */
export function ifMissing(name: string): (error: unknown) => undefined {
  return (error) => {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code?.endsWith('MODULE_NOT_FOUND') && message.includes(`'${name}'`)) return undefined;
    throw error;
  };
}

/** The peer's range is open, so that an application with an older BullMQ of its own can still install Sinter. */
export async function importBullmq(): Promise<typeof BullMQ | undefined> {
  const bullmq = await import('bullmq').catch(ifMissing('bullmq'));
  if (!bullmq || BULLMQ_EXPORTS.every((name) => name in bullmq)) return bullmq;
  throw new Error('Durable events need BullMQ 6.9, and another version is installed. Run: npm install bullmq@6');
}

/** Early releases of ioredis 5 have only a default export. */
export async function importIoredis(): Promise<typeof IORedis | undefined> {
  const ioredis = await import('ioredis').catch(ifMissing('ioredis'));
  if (!ioredis || typeof ioredis.Redis === 'function') return ioredis;
  throw new Error('Durable events need ioredis 6, and an older one is installed. Run: npm install ioredis@6');
}

/** Waits for the imports, which are keyed by package. Names all that are missing, so that one command is enough. */
export async function requirePeers<P extends Record<string, Promise<unknown>>>(
  user: string,
  imports: P,
): Promise<{ [K in keyof P]: NonNullable<Awaited<P[K]>> }> {
  const loaded = await Promise.all(Object.entries(imports).map(async ([name, peer]) => [name, await peer] as const));
  const missing = loaded.filter(([, peer]) => !peer).map(([name]) => name);
  if (missing.length === 0) return Object.fromEntries(loaded) as never;
  throw new Error(
    `${user} needs ${missing.join(' and ')}, which ${missing.length > 1 ? 'are' : 'is'} not installed. ` +
      `Run: npm install ${missing.join(' ')}`,
  );
}

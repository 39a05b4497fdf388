import type { Isolation, OrmDriver } from '../driver.js';
import { RolledBackError } from '../errors.js';
import { ormDriver } from './orm.js';
import { POSTGRES, transactionModes } from './postgres.js';
import type { ClientRouter } from './router.js';

/** Enough of a Prisma client to tell it from other things, without importing Prisma. */
interface PrismaDatabase {
  $transaction(...args: never[]): unknown;
  $queryRawUnsafe(...args: never[]): unknown;
}

/** The members of a Prisma client, and of its transactions, that the driver relies on. */
interface Prisma {
  $transaction<T>(work: ((transaction: Prisma) => Promise<T>) | unknown[], options?: Options): Promise<T>;
  $queryRawUnsafe(sql: string, ...parameters: unknown[]): Promise<unknown[]>;
}

interface Options {
  readonly isolationLevel?: string;
}

/** Builds a query on a client or a transaction. */
type Recipe = (target: Prisma) => PromiseLike<unknown>;

const MODEL_QUERY =
  /^(find(Unique|First)(OrThrow)?|findMany|(create|update)(Many(AndReturn)?)?|delete(Many)?|upsert|aggregate|count|groupBy)$/;
const RAW_QUERY = /^\$(query|execute)Raw/;
const RECIPE = Symbol('recipe');

/** A driver for Prisma on PostgreSQL. The client's `transactionOptions` apply. The caller disconnects it. */
export function prismaDriver<Db extends PrismaDatabase>(db: Db): OrmDriver<Db> {
  const prisma = db as unknown as Prisma;
  if (typeof prisma?.$transaction !== 'function' || typeof prisma.$queryRawUnsafe !== 'function') {
    throw new TypeError('prismaDriver() takes a Prisma client: prismaDriver(new PrismaClient({ adapter }))');
  }
  return ormDriver<Prisma, Db>({
    capabilities: POSTGRES,
    transaction: (work, settings) =>
      prisma
        .$transaction(async (transaction) => {
          const modes = transactionModes(settings);
          if (modes) await transaction.$queryRawUnsafe(`SET TRANSACTION${modes}`);
          return work(transaction);
        })
        .catch((cause: unknown) => {
          const expired = cause instanceof Error && /commit cannot be executed on an expired/.test(cause.message);
          throw expired
            ? new RolledBackError("it ran longer than Prisma's transactionOptions.timeout", { cause })
            : cause;
        }),
    query: async (transaction, sql, parameters) => ({ rows: await transaction.$queryRawUnsafe(sql, ...parameters) }),
    client: (router) => routedClient(prisma, router) as unknown as Db,
  });
}

function routedClient(prisma: Prisma, router: ClientRouter<Prisma>): Prisma {
  /** Like Prisma's own promises, it runs when it is first awaited, and has a method for each relation. */
  const lazyQuery = (recipe: Recipe): object => {
    let result: Promise<unknown> | undefined;
    const run = (): Promise<unknown> => (result ??= router.statement((transaction) => recipe(transaction ?? prisma)));
    return new Proxy(recipe(prisma), {
      get(sample, key) {
        if (key === RECIPE) return recipe;
        if (key === 'then' || key === 'catch' || key === 'finally')
          return (...args: unknown[]) => call(run(), key, args);
        const member: unknown = Reflect.get(sample, key);
        if (typeof member !== 'function' || key in Object.prototype) return member;
        return (...args: unknown[]) => lazyQuery((target) => call(recipe(target), key, args));
      },
    });
  };

  const routedModel = (model: object, name: string): object =>
    new Proxy(model, {
      get: (_, key) =>
        typeof key === 'string' && MODEL_QUERY.test(key)
          ? (...args: unknown[]) => lazyQuery((target) => call(Reflect.get(target, name) as object, key, args))
          : (Reflect.get(model, key) as unknown),
    });

  const $transaction = async (work: Parameters<Prisma['$transaction']>[0], options?: Options): Promise<unknown> => {
    const isolation = options?.isolationLevel?.replace(/\B(?=[A-Z])/g, ' ').toLowerCase() as Isolation | undefined;
    if (typeof work === 'function') {
      return router.savepoint(
        () => work(client),
        () => prisma.$transaction(work, options),
        { isolation },
      );
    }
    const recipes = work.map(recipeOf);
    const inOrder = async (): Promise<unknown[]> => {
      const results: unknown[] = [];
      for (const query of work) results.push(await query);
      return results;
    };
    const asBatch = (): Promise<unknown[]> =>
      prisma.$transaction(
        recipes.map((recipe) => recipe(prisma)),
        options,
      );
    return router.savepoint(inOrder, asBatch, { isolation });
  };

  const client: Prisma = new Proxy(prisma, {
    get(_, key) {
      if (key === '$transaction') return $transaction;
      if (key === '$extends') return refuseExtension;
      const member: unknown = Reflect.get(prisma, key);
      if (typeof key !== 'string') return member;
      if (RAW_QUERY.test(key)) return (...args: unknown[]) => lazyQuery((target) => call(target, key, args));
      if (/^\$(connect|disconnect|on)$/.test(key) && member) return (...args: unknown[]) => call(prisma, key, args);
      return typeof member === 'object' && member && 'findMany' in member ? routedModel(member, key) : member;
    },
  });
  return client;
}

function call(target: object, method: PropertyKey, args: unknown[]): PromiseLike<unknown> {
  return Reflect.apply(Reflect.get(target, method) as () => unknown, target, args) as PromiseLike<unknown>;
}

function recipeOf(query: unknown): Recipe {
  const recipe = (query as { [RECIPE]?: Recipe } | undefined)?.[RECIPE];
  if (recipe) return recipe;
  throw new TypeError("$transaction() of the driver's client takes queries of that same client, not yet awaited.");
}

function refuseExtension(): never {
  throw new TypeError(
    'Extend the Prisma client first, so that transactions have the extension: prismaDriver(prisma.$extends(...))',
  );
}

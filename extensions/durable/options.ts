import type { Class } from 'sinter';
import { checkOptionNames } from 'sinter/spi';
import { refuse, requireWholeNumber } from './checks.js';
import { DurableEngine } from './engines/engine.js';

/** The options of `durable`. */
export interface DurableOptions {
  /** Where events are stored: `embeddedEngine(folder)` or `bullmqEngine({ connection })`. */
  readonly engine: DurableEngine;
  /** Whether this process runs durable observers. With false it only stores events. The default is true. */
  readonly work?: boolean;
  /** Event classes that no observer or injected emitter names, such as subclasses. The default is none. */
  readonly events?: readonly Class[];
  /** Milliseconds after which `fireAsync` gives up on storing an event. The default is 10,000. */
  readonly storeTimeout?: number;
  /** How many bytes the stored fields of one event may take. The default is 1,048,576. */
  readonly maxSize?: number;
  /** The outbox's table, with or without a schema. The default is `'sinter_outbox'`. */
  readonly outboxTable?: string;
}

const CALLER = 'durable()';
const TABLE = /^(?:[a-z_][a-z\d_]{0,62}\.)?[a-z_][a-z\d_]{0,62}$/;

export function readOptions(options: DurableOptions): Required<DurableOptions> {
  checkOptionNames(options, ['engine', 'work', 'events', 'storeTimeout', 'maxSize', 'outboxTable'], CALLER);
  const { engine, work = true, events = [], storeTimeout = 10_000, maxSize = 2 ** 20 } = options;
  const { outboxTable = 'sinter_outbox' } = options;
  if (!(engine instanceof DurableEngine))
    refuse(CALLER, '"engine"', 'embeddedEngine(folder) or bullmqEngine({ connection })', engine);
  if (typeof work !== 'boolean') refuse(CALLER, '"work"', 'true or false', work);
  if (!Array.isArray(events) || events.some((type) => typeof type !== 'function'))
    refuse(CALLER, '"events"', 'an array of classes', events);
  if (typeof outboxTable !== 'string' || !TABLE.test(outboxTable))
    refuse(CALLER, '"outboxTable"', "a name in lower case, such as 'outbox' or 'shop.outbox'", outboxTable);
  requireWholeNumber(storeTimeout, 1, CALLER, 'storeTimeout');
  requireWholeNumber(maxSize, 1, CALLER, 'maxSize');
  return { engine, work, events, storeTimeout, maxSize, outboxTable };
}

export { Durable, DurableEvent, type DurableEventOptions, type DurableObserverOptions } from './annotations.js';
export { DeadLetters, type Backlog, type DeadLetter, type DeadLetterQuery } from './dead-letters.js';
export { DurableDelivery } from './delivery.js';
export { bullmqEngine, type BullmqEngineOptions } from './engines/bullmq-engine.js';
export { embeddedEngine } from './engines/embedded-engine.js';
export type { DurableEngine } from './engines/engine.js';
export { DeadLetterError, NotStoredError } from './errors.js';
export { durable } from './extension.js';
export type { DurableOptions } from './options.js';

// What has moved to Sinter.
import { AutoClose, Singleton, annotate, token, type Bootstrap } from 'sinter';
import * as model from './model.js';

export const Journal = token.for<model.Journal>(model.TYPES.Journal);
export const Store = token.for<model.Store>(model.TYPES.Store);
export const ClientId = token.for<string>(model.TYPES.ClientId);

annotate(model.Editor, [AutoClose()]);

/** One for the server. */
export function storage(bootstrap: Bootstrap): void {
  bootstrap.provide(Store, model.MemoryStore, { scope: Singleton, inject: [Journal] });
}

/** One for each client. */
export function editing(bootstrap: Bootstrap): void {
  bootstrap.provide(model.Editor, model.Editor, { scope: Singleton, inject: [ClientId, Store] });
}

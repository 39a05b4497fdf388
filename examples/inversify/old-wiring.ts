// What is still in InversifyJS. The bindings of Store and Editor have moved to new-wiring.ts.
import { ContainerModule } from 'inversify';
import { ConsoleJournal, StatusPage, TYPES, type Store } from './model.js';

export const remaining = new ContainerModule(({ bind }) => {
  bind(TYPES.Journal).to(ConsoleJournal).inSingletonScope();
  bind(StatusPage).toResolvedValue((store: Store) => new StatusPage(store), [TYPES.Store]);
});

import { type AnnotationLike, type FiredReport, ScopeEvent, Shutdown, Startup, type TypeRef } from 'sinter';
import { BeforeBeanDiscovery, isType, type Observe, resolveType, typeClosure } from 'sinter/spi';
import { includesAll, toQualifiers } from './qualifiers.js';

/** The events that an application has fired. */
export class EventLog {
  #fired: FiredReport[] = [];

  /** Listens on the monitor, since an observer would change what `fire` and `countObservers` return. */
  record(on: Observe): void {
    on(BeforeBeanDiscovery, (_event, manager) => {
      manager.monitor.on('fired', (report) => {
        const isBuiltIn = [Startup, Shutdown, ScopeEvent].some((type) => report.event instanceof type);
        if (!isBuiltIn) this.#fired.push(report);
      });
    });
  }

  matching(type: TypeRef, qualifiers: readonly AnnotationLike[]): unknown[] {
    const wantedType = resolveType(type);
    const wanted = toQualifiers(qualifiers);
    return this.#fired
      .filter(({ event, metadata }) => {
        const types = [metadata.type, (event as object).constructor].filter((known) => isType(known));
        return types.flatMap(typeClosure).includes(wantedType) && includesAll(metadata.qualifiers, wanted);
      })
      .map(({ event }) => event);
  }

  clear(): void {
    this.#fired = [];
  }
}

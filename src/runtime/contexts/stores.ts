import type { LinkedBean } from '../../beans/linked-bean.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { ApplicationScoped } from '../../metadata/built-in-annotations.js';
import { BeanUses } from '../../resolution/bean-uses.js';
import type { Bean } from '../../spi/bean.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import type { ContainerMonitor } from '../lifetimes/monitor.js';
import { Store, type StoreHost, type StoreKind } from './store.js';

/** Makes the stores of one container. */
export class Stores implements StoreHost {
  /** Holds singletons and application-scoped beans together, so that they are destroyed in one order. */
  readonly global: Store;
  readonly uses = new BeanUses();
  #count = 0;

  constructor(
    readonly lifetimes: Lifetimes,
    readonly monitor: ContainerMonitor,
    readonly linked: (bean: Bean) => LinkedBean,
    readonly evicted: (bean: LinkedBean) => void,
  ) {
    this.global = new Store(this, 0, ApplicationScoped, 'global');
  }

  create(scope: AnnotationType, kind: StoreKind, guestOf?: Store): Store {
    const store = new Store(this, ++this.#count, scope, kind, guestOf);
    if (this.monitor.wants.contextOpened) this.monitor.report('contextOpened', { scope, id: store.id });
    return store;
  }

  /** This container's part of a context of its parent. */
  guestOf(inherited: Store | undefined): Store | undefined {
    const known = inherited?.guests?.get(this);
    return known || inherited?.state !== 'alive' || this.global.ended
      ? known
      : this.create(inherited.scope, 'guest', inherited);
  }
}

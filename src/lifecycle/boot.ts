import { platform } from '#platform';
import type { LinkedBean } from '../beans/linked-bean.js';
import { DeploymentView } from '../diagnostics/deployment-view.js';
import { Ledger } from '../diagnostics/ledger.js';
import { Problems } from '../errors/problem.js';
import { BeanFinder } from '../linking/bean-finder.js';
import type { Class } from '../metadata/types.js';
import { Registry } from '../resolution/registry.js';
import { RunningContainer } from '../runtime/container/running-container.js';
import { Runtime } from '../runtime/container/runtime.js';
import { isPromise } from '../platform/promises.js';
import { ContainerState } from '../runtime/lifetimes/container-state.js';
import type { BeanManager } from '../spi/bean-manager.js';
import type { CloseOptions } from '../spi/container.js';
import { Candidates } from './candidates.js';
import { ContainerBeanManager, type BootView } from './container-bean-manager.js';
import { Enablement } from './enablement.js';
import { Dispatcher } from './dispatch/dispatcher.js';
import type { Settings } from './settings.js';

let bootCount = 0;

function guardErrorHandler(handler: Settings['onError']): (error: unknown) => void {
  return (error) => {
    const fallBack = (failure: unknown): void =>
      console.error('The onError handler failed:', failure, 'while handling:', error);
    try {
      const result = handler ? handler(error) : console.error(error);
      if (isPromise(result)) result.catch(fallBack);
    } catch (failure) {
      fallBack(failure);
    }
  };
}

/** What the phases of one boot share. */
export class Boot implements BootView {
  readonly problems = new Problems();
  readonly ledger = new Ledger();
  readonly registry = new Registry();
  readonly deployment = new DeploymentView(this.registry, this.ledger, this.problems);
  readonly candidates = new Candidates(this.registry);
  readonly dispatcher = new Dispatcher(this);
  readonly extensionInstances = new Map<Class, unknown>();
  readonly startedAt = platform.now();
  readonly properties: ReadonlyMap<string, unknown>;
  readonly enablement: Enablement;
  readonly runtime: Runtime;
  readonly manager: BeanManager;
  readonly container: RunningContainer;
  beansDiscovered = false;
  /** Each after those that it creates. */
  linked: readonly LinkedBean[] = [];
  stopListeningForSignals: (() => void) | undefined;

  constructor(
    readonly settings: Settings,
    validating: boolean,
    shutDown: (boot: Boot, options: CloseOptions) => Promise<void>,
  ) {
    const id = settings.id ?? `sinter-${++bootCount}`;
    this.properties = settings.properties;
    this.enablement = new Enablement(settings);
    this.runtime = new Runtime(
      new ContainerState(id, validating),
      new BeanFinder(this.registry),
      guardErrorHandler(settings.onError),
    );
    this.manager = new ContainerBeanManager(this.runtime, this);
    this.container = new RunningContainer(this.runtime, this.manager, (options) => shutDown(this, options));
  }
}

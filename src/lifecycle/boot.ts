import { platform } from '#platform';
import type { LinkedBean } from '../beans/linked-bean.js';
import { DeploymentView } from '../diagnostics/deployment-view.js';
import { Ledger } from '../diagnostics/ledger.js';
import { Problems } from '../errors/problem.js';
import { BeanFinder } from '../linking/bean-finder.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { describeValue, type Class } from '../metadata/types.js';
import { Registry } from '../resolution/registry.js';
import { RunningContainer } from '../runtime/container/running-container.js';
import { Runtime } from '../runtime/container/runtime.js';
import { isPromise } from '../platform/promises.js';
import { ContainerState } from '../runtime/lifetimes/container-state.js';
import type { BeanManager } from '../spi/bean-manager.js';
import type { CloseOptions, Container } from '../spi/container.js';
import { Candidates } from './candidates.js';
import { ContainerBeanManager, type BootView } from './container-bean-manager.js';
import { Enablement } from './enablement.js';
import { Dispatcher } from './dispatch/dispatcher.js';
import type { Settings } from './settings.js';

let bootCount = 0;

export function requireContainer(value: Container, caller: string): Container {
  if (RunningContainer.originOf(value)) return value;
  const given = isPromise(value) ? 'a promise: await initialize()' : describeValue(value);
  throw new TypeError(`${caller} needs a container of this copy of Sinter, but got ${given}.`);
}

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
  readonly problems: Problems;
  readonly ledger = new Ledger();
  readonly parent: Boot | undefined;
  readonly registry: Registry;
  readonly deployment: DeploymentView;
  readonly candidates: Candidates;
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
  /** Links what extensions made that is no bean, such as invokers. It is gone once the beans are linked. */
  afterLinking: (() => void)[] | undefined = [];
  /** Set once the application is being told that it has started. */
  announced = false;
  /** Set by a signal before that. Boot then begins no further step of the start. */
  interrupted = false;
  stopListeningForSignals: (() => void) | undefined;

  constructor(
    readonly settings: Settings,
    validating: boolean,
    shutDown: (boot: Boot, options: CloseOptions) => Promise<void>,
  ) {
    const id = settings.id ?? `sinter-${++bootCount}`;
    const parent = (this.parent = settings.parent && (RunningContainer.originOf(settings.parent) as Boot));
    this.registry = new Registry(parent?.registry, settings.isolated);
    this.problems = new Problems(this.registry.names);
    this.deployment = new DeploymentView(this.registry, this.ledger, this.problems);
    this.candidates = new Candidates(this.registry);
    this.properties = parent ? new Map([...parent.properties, ...settings.properties]) : settings.properties;
    this.enablement = new Enablement(settings);
    this.runtime = new Runtime(
      new ContainerState(id, validating),
      new BeanFinder(this.registry),
      guardErrorHandler(settings.onError ?? parent?.runtime.lifetimes.reportError),
      parent?.runtime,
    );
    this.manager = new ContainerBeanManager(this.runtime, this);
    this.container = new RunningContainer(this.runtime, this.manager, this, (options) => shutDown(this, options));
  }

  /** A binding or a scope works through the interceptor or the context of an ancestor. Other annotations need the boot. */
  hasExtensionFor(type: AnnotationType): boolean {
    if (this.dispatcher.extensionNames.has(type.traits.requires!)) return true;
    const { kind } = this.registry.vocabulary.traitsOf(type);
    const isInherited = kind === 'scope' || (kind === 'interceptorBinding' && !this.settings.isolated);
    return isInherited && !!this.parent?.hasExtensionFor(type);
  }
}

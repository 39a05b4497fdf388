import { BeanDefinition } from '../beans/bean-definition.js';
import { describeFailure, toResolutionError } from '../diagnostics/resolution-report.js';
import { IllegalStateError } from '../errors/errors.js';
import type { Annotation } from '../metadata/annotation.js';
import { RequestScoped } from '../metadata/built-in-annotations.js';
import type { Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { breakTie } from '../resolution/tie-breaking.js';
import type { Bean } from '../spi/bean.js';
import { Contexts } from './contexts/contexts.js';
import { Requests } from './contexts/requests.js';
import { Work } from './contexts/work.js';
import { Binding } from './creation/binding.js';
import { Creator } from './creation/creator.js';
import { Destroyer } from './creation/destroyer.js';
import { Injector } from './creation/injector.js';
import { Originals } from './creation/originals.js';
import { createOwner } from './creation/owner.js';
import { Prerequisites } from './creation/prerequisites.js';
import { Events } from './events/events.js';
import { Linker } from './fast-path/linker.js';
import { ContainerMonitor } from './monitor.js';

/** The parts of one container. They call each other through this object, because creation and injection are mutually recursive. */
export class Runtime {
  /** True from the end of validation until the beans have been destroyed. */
  running = false;
  closed = false;
  bindings: readonly Binding[] = [];
  /** Owns the dependents that were created to hear an event, and stay on. */
  readonly orphans = createOwner();
  readonly monitor: ContainerMonitor;
  readonly contexts = new Contexts(this);
  readonly requests = new Requests(this);
  readonly work = new Work(this);
  readonly injector = new Injector(this);
  readonly creator = new Creator(this);
  readonly prerequisites = new Prerequisites(this);
  readonly originals = new Originals(this);
  readonly destroyer = new Destroyer(this);
  readonly linker = new Linker(this);
  readonly events = new Events(this);

  constructor(
    readonly id: string,
    readonly registry: Registry,
    /** Whether this boot only validates, and so never runs. */
    readonly validating: boolean,
    /** Never throws. */
    readonly reportError: (error: unknown) => void,
  ) {
    // Planned dependents are made without a word, so plans must be drawn anew.
    this.monitor = new ContainerMonitor(reportError, (name) => name === 'created' && this.unlink());
  }

  /** Takes over a validated deployment. `beans` is in the order of `BeanDefinition.index`. */
  start(beans: readonly BeanDefinition[]): void {
    let globalSlots = 0;
    let contextualSlots = 0;
    this.bindings = beans.map((bean) => {
      const slot = bean.global ? globalSlots++ : bean.dependent ? -1 : contextualSlots++;
      return new Binding(this, bean, slot);
    });
    const { observers } = this.registry;
    this.events.link(observers);
    this.requests.link(
      beans.some(({ scope }) => scope === RequestScoped),
      observers,
    );
    this.running = true;
  }

  stop(): void {
    this.running = false;
    this.closed = true;
    this.events.version++;
    this.unlink();
  }

  unlink(): void {
    for (const binding of this.bindings) binding.unlink();
  }

  bindingOf(bean: BeanDefinition): Binding {
    return this.bindings[bean.index]!;
  }

  /** The one bean that matches. Throws if there is none, or a tie. */
  resolve(type: Type, qualifiers: readonly Annotation[]): Binding {
    this.assertRunning();
    const beans = breakTie(this.registry.lookUp(type, qualifiers));
    if (beans.length === 1) return this.bindingOf(beans[0]!);
    throw toResolutionError(describeFailure(this.registry, type, qualifiers, beans));
  }

  requireBinding(bean: Bean): Binding {
    const binding = bean instanceof BeanDefinition ? this.bindings[bean.index] : undefined;
    if (binding?.bean === bean) return binding;
    throw new TypeError('This needs an enabled bean of this container, such as one from BeanManager.getBeans().');
  }

  /** Sends the rejection of a promise that nobody awaits to `onError`. */
  leaveRunning(result: unknown): void {
    if (result instanceof Promise) result.catch(this.reportError);
  }

  closedError(what = 'It cannot be used'): IllegalStateError {
    return new IllegalStateError(
      `The container "${this.id}" is closed. ${what} any more: finish the work before close(), or initialize() a new container.`,
    );
  }

  assertNotClosed(): void {
    if (this.closed) throw this.closedError();
  }

  assertRunning(): void {
    if (this.running) return;
    this.assertNotClosed();
    throw new IllegalStateError(
      this.validating
        ? 'validate() and inspect() create no bean. Test manager.validating first.'
        : 'Beans can be created from AfterDeploymentValidation on. Until then, use produceWith() to put the work off.',
    );
  }
}

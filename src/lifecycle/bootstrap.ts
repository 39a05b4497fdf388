import { toProduceFunction } from '../beans/function-recipe.js';
import { DeploymentError } from '../errors/deployment-error.js';
import { toAnnotation, type Annotation, type AnnotationLike, type AnnotationType } from '../metadata/annotation.js';
import { requireClass, requireFunction, requireText } from '../metadata/arguments.js';
import { Dependent, Singleton } from '../metadata/built-in-annotations.js';
import type { Injectable, InjectedAll } from '../metadata/dependency.js';
import type { Callable } from '../metadata/elements.js';
import { checkOptionNames, checkOptions } from '../metadata/options.js';
import { describeValue, requireType, type Class, type TypeRef, type ValueOf } from '../metadata/types.js';
import type { ScanOptions } from '../platform/platform.js';
import { CLOSE_OPTIONS } from '../runtime/container/running-container.js';
import type { BeanManager } from '../spi/bean-manager.js';
import type { CloseOptions, Container } from '../spi/container.js';
import type { Deployment } from '../spi/deployment.js';
import { defineExtension, type ObserveOptions } from '../spi/extension.js';
import { Boot, requireContainer } from './boot.js';
import { requireExtension } from './dispatch/load-extension.js';
import { shutDown } from './phases/shut-down.js';
import { runBoot, runBootSync } from './run-boot.js';
import { copySettings, emptySettings, type EnablementList } from './settings.js';

/** The options of `Bootstrap.factory`. */
export interface FactoryOptions<T> {
  /** The default is `Dependent`. */
  readonly scope?: AnnotationType | Annotation;
  /** The default is `Default`. */
  readonly qualifiers?: readonly AnnotationLike[];
  /** Cleans up a product, and may be async. The default is to do nothing. */
  readonly dispose?: (product: T) => unknown;
}

function containerOf({ problems, container }: Boot): Container {
  if (problems.size > 0) throw new DeploymentError(problems.all);
  return container;
}

/** Describes an application, and boots it. Each method that adds something changes this object and returns it. */
export class Bootstrap {
  #settings = emptySettings();

  /** Adds classes as beans. They need no annotation. */
  beanClasses(...classes: readonly Class[]): this {
    classes.forEach((type) => this.#settings.sources.push(requireClass(type, 'beanClasses()')));
    return this;
  }

  /** Adds the annotated classes that modules export. Pass the results of `import * as`. */
  modules(...namespaces: readonly object[]): this {
    for (const namespace of namespaces) {
      if (typeof namespace !== 'object' || namespace === null || namespace instanceof Promise) {
        const given = namespace instanceof Promise ? 'a promise: await the import' : describeValue(namespace);
        throw new TypeError(`modules() needs the result of "import * as", but got ${given}.`);
      }
      this.#settings.sources.push({ kind: 'module', namespace });
    }
    return this;
  }

  /** Imports the files of a folder during boot, sorted by path, and adds them as `modules` does. Needs Node. */
  scan(directory: string | URL, options: ScanOptions = {}): this {
    if (!(directory instanceof URL)) requireText(directory, 'scan()');
    checkOptionNames(options, ['include', 'exclude'], 'scan()');
    this.#settings.sources.push({ kind: 'scan', directory, options });
    return this;
  }

  /** Adds a value as a singleton. The container never destroys it, since the caller made it. */
  value<K extends TypeRef>(type: K, value: ValueOf<K>, ...qualifiers: readonly AnnotationLike[]): this {
    this.#settings.sources.push({
      kind: 'value',
      type: requireType(type, 'value()'),
      scope: Singleton(),
      qualifiers: qualifiers.map((qualifier) => toAnnotation(qualifier, 'value()')),
      value,
    });
    return this;
  }

  /** Adds a bean that a function makes from its dependencies. The function may be async. */
  factory<K extends TypeRef, const L extends readonly Injectable[]>(
    type: K,
    dependencies: L,
    produce: (...args: InjectedAll<L>) => ValueOf<K> | Promise<ValueOf<K>>,
    options: FactoryOptions<ValueOf<K>> = {},
  ): this {
    if (!Array.isArray(dependencies))
      throw new TypeError('factory() needs a list of dependencies, as in factory(Type, [], fn).');
    checkOptionNames(options, ['scope', 'qualifiers', 'dispose'], 'factory()');
    const { scope = Dependent, qualifiers = [], dispose } = options;
    this.#settings.sources.push({
      kind: 'factory',
      type: requireType(type, 'factory()'),
      scope: toAnnotation(scope, 'factory()'),
      qualifiers: qualifiers.map((qualifier) => toAnnotation(qualifier, 'factory()')),
      produce: toProduceFunction(
        dependencies,
        requireFunction(produce, 'factory(Type, [...dependencies], fn)'),
        'factory()',
      ),
      dispose: dispose && (requireFunction(dispose, 'The option "dispose"') as Callable),
    });
    return this;
  }

  /** Adds extensions: results of `defineExtension`, classes that observe lifecycle events, or instances of those. */
  extensions(...extensions: readonly object[]): this {
    this.#settings.extensions.push(...extensions.map((extension) => requireExtension(extension, 'extensions()')));
    return this;
  }

  /** Adds an extension that has just this observer. */
  observe<K extends TypeRef>(
    event: K,
    handler: (event: ValueOf<K>, manager: BeanManager) => unknown,
    options?: ObserveOptions,
  ): this {
    requireType(event, 'observe()');
    requireFunction(handler, 'observe()');
    return this.extensions(defineExtension('Bootstrap.observe', (on) => on(event, handler, options)));
  }

  /** Adds and selects alternatives. They beat those selected by priority. */
  alternatives(...classes: readonly Class[]): this {
    return this.#enable('alternatives', classes);
  }

  /** Adds and enables interceptors, outermost first. They come inside those enabled by priority. */
  interceptors(...classes: readonly Class[]): this {
    return this.#enable('interceptors', classes);
  }

  /** Adds and enables decorators, outermost first. They come inside those enabled by priority. */
  decorators(...classes: readonly Class[]): this {
    return this.#enable('decorators', classes);
  }

  /** Sets a value for extensions, which read it from `BeanManager.properties`. */
  property(key: string, value: unknown): this {
    this.#settings.properties.set(requireText(key, 'property()'), value);
    return this;
  }

  /** Sets the id for `Container.byId`. The default is unique in the process. */
  containerId(id: string): this {
    this.#settings.id = requireText(id, 'containerId()');
    return this;
  }

  /** Sets the handler of errors that no caller can receive. The default is `console.error`. */
  onError(handler: (error: unknown) => unknown): this {
    this.#settings.onError = requireFunction(handler, 'onError()');
    return this;
  }

  /**
   * On SIGINT or SIGTERM, also during boot, closes the container with these options and then ends the process: with 0,
   * or with 1 if closing failed. Needs Node.
   */
  closeOnSignals(options: CloseOptions = {}): this {
    checkOptions(options, CLOSE_OPTIONS, 'closeOnSignals()');
    this.#settings.closeOnSignals = { ...options };
    return this;
  }

  /** Keeps the container out of `Container.current()`, as befits one that serves another. */
  auxiliary(): this {
    this.#settings.auxiliary = true;
    return this;
  }

  /** Makes the container a child of `container`, whose beans it sees and shares, and with which it closes. */
  parent(container: Container): this {
    this.#settings.parent = requireContainer(container, 'parent()');
    return this.auxiliary();
  }

  /** An independent `Bootstrap` with the same contents. */
  copy(): Bootstrap {
    const copy = new Bootstrap();
    copy.#settings = copySettings(this.#settings);
    return copy;
  }

  /** Boots a new, independent container. Rejects with a `DeploymentError` that lists every problem. */
  async initialize(): Promise<Container> {
    const boot = this.#prepare({ validating: false });
    await runBoot(boot);
    return containerOf(boot);
  }

  /** Boots as `initialize` does, but at once. Anything asynchronous is a problem of the `DeploymentError` that it throws. */
  initializeSync(): Container {
    const boot = this.#prepare({ validating: false });
    runBootSync(boot);
    return containerOf(boot);
  }

  /** Boots as far as validation, and creates no bean. Rejects as `initialize` does. */
  async validate(): Promise<void> {
    const { problems } = await this.inspect();
    if (problems.length > 0) throw new DeploymentError(problems);
  }

  /** Boots as `validate` does, but resolves on a failed boot too. */
  async inspect(): Promise<Deployment> {
    const boot = this.#prepare({ validating: true });
    await runBoot(boot);
    return boot.deployment;
  }

  #prepare({ validating }: { validating: boolean }): Boot {
    return new Boot(copySettings(this.#settings), validating, shutDown);
  }

  #enable(list: EnablementList, classes: readonly Class[]): this {
    this.#settings[list].push(...classes.map((type) => requireClass(type, `${list}()`)));
    return this.beanClasses(...classes);
  }
}

import { callOf } from '../beans/places.js';
import { DeploymentError } from '../errors/deployment-error.js';
import type { Locate } from '../errors/place.js';
import type { AnnotationLike } from '../metadata/annotation.js';
import { requireClass, requireFunction, requireText } from '../metadata/arguments.js';
import type { Dependency, Injectable, Injected, InjectedAll } from '../metadata/dependency.js';
import type { Unless } from '../metadata/misfits.js';
import { checkOptionNames, checkOptions, FLAG } from '../metadata/options.js';
import { describeValue, requireType, type Class, type Token, type TypeRef, type ValueOf } from '../metadata/types.js';
import { isPromise } from '../platform/promises.js';
import type { ScanOptions } from '../platform/platform.js';
import { CLOSE_OPTIONS } from '../runtime/container/running-container.js';
import type { BeanManager } from '../spi/bean-manager.js';
import type { CloseOptions, Container } from '../spi/container.js';
import type { Deployment } from '../spi/deployment.js';
import { defineExtension, Extension, type ObserveOptions } from '../spi/extension.js';
import { Boot, requireContainer } from './boot.js';
import { requireExtension } from './dispatch/load-extension.js';
import { shutDown } from './phases/shut-down.js';
import { runBoot, runBootSync } from './run-boot.js';
import {
  copySettings,
  emptySettings,
  type BeanSource,
  type EnablementList,
  type ProvidedClass,
  type SuppliedBean,
} from './settings.js';
import {
  aliasSource,
  classSource,
  factorySource,
  supersedes,
  valueSource,
  type FactoryOptions,
  type ProvideOptions,
} from './wiring/sources.js';

export type { FactoryOptions, ProvideOptions };

/** The options of `Bootstrap.parent`. */
export interface ParentOptions {
  /**
   * For code from elsewhere: the interceptors and decorators of the ancestors leave the child's beans alone, and if the
   * child fails to close with its parent, that goes to `onError`. The default is false.
   */
  readonly isolated?: boolean;
}

function requireModule<F>(module: F): F {
  if (typeof module === 'function' && !/^class\b/.test(Function.prototype.toString.call(module))) return module;
  throw new TypeError(
    `use() needs a function of the Bootstrap, but got ${describeValue(module)}. A class goes to beanClasses(), an import to modules(), and an extension to extensions().`,
  );
}

/** What a module returns is dropped, so anything that was meant to count is a mistake. */
function checkResultOfModule(name: string, result: unknown, given: Bootstrap): void {
  const refuse = (mistake: string): never => {
    throw new TypeError(`The module "${name}" returned ${mistake}`);
  };
  if (isPromise(result)) {
    result.catch(console.error);
    refuse('a promise, but use() does not wait. Await its work first, or move that to a factory.');
  }
  if (typeof result === 'function') refuse(`a function. If it makes a module, call it: use(${name}()).`);
  if (result instanceof Extension) refuse(`an extension. Add that with extensions(${name}()).`);
  if (result instanceof Bootstrap && result !== given) refuse('another Bootstrap. Add to the one that it is given.');
}

/** Where the running method was called from. That costs as much as a bean does, so classes and factories go without. */
function callTo(method: keyof Bootstrap): Locate | undefined {
  return callOf(Reflect.get(Bootstrap.prototype, method));
}

function containerOf({ problems, container }: Boot): Container {
  if (problems.size > 0) throw new DeploymentError(problems.all);
  return container;
}

/** Describes an application, and boots it. Each method that adds something changes this object and returns it. */
export class Bootstrap {
  #settings = emptySettings();
  /** The name of the module that `use` is calling. */
  #module: string | undefined;

  /** Adds classes as beans. They need no annotation. */
  beanClasses(...classes: readonly Class[]): this {
    classes.forEach((type) => this.#add(requireClass(type, 'beanClasses()')));
    return this;
  }

  /** Adds the annotated classes that modules export. Pass the results of `import * as`. */
  modules(...namespaces: readonly object[]): this {
    for (const namespace of namespaces) {
      if (typeof namespace !== 'object' || namespace === null || namespace instanceof Promise) {
        const given = namespace instanceof Promise ? 'a promise: await the import' : describeValue(namespace);
        throw new TypeError(`modules() needs the result of "import * as", but got ${given}.`);
      }
      this.#add({ kind: 'module', namespace });
    }
    return this;
  }

  /** Imports the files of a folder during boot, sorted by path, and adds them as `modules` does. Needs Node. */
  scan(directory: string | URL, options: ScanOptions = {}): this {
    if (!(directory instanceof URL)) requireText(directory, 'scan()');
    checkOptionNames(options, ['include', 'exclude'], 'scan()');
    this.#add({ kind: 'scan', directory, options }, callTo('scan'));
    return this;
  }

  /** Adds a value as a singleton. The container never destroys it, since the caller made it. */
  value<K extends TypeRef>(type: K, value: ValueOf<K>, ...qualifiers: readonly AnnotationLike[]): this {
    return this.#add(valueSource(type, value, qualifiers, 'value()'), callTo('value'));
  }

  /** Adds a bean that a function makes from its dependencies. The function may be async. */
  factory<K extends TypeRef, const L extends readonly Injectable[]>(
    type: K,
    dependencies: L,
    produce: (...args: InjectedAll<L>) => ValueOf<K> | Promise<ValueOf<K>>,
    options: FactoryOptions<ValueOf<K>> = {},
  ): this {
    return this.#add(factorySource(type, dependencies, produce, options));
  }

  /** Adds a bean of just this type, made from a class that needs no annotation. Each call adds a bean of its own. */
  provide<K extends TypeRef, P extends unknown[], const L extends readonly Injectable[] = readonly Injectable[]>(
    type: K,
    beanClass: new (...args: P) => ValueOf<K>,
    options: ProvideOptions<L, P> = {},
  ): this {
    return this.#add(classSource(type, beanClass, options, 'provide()'));
  }

  /** Offers what `target` gives under `type` too, with these qualifiers. `dep(Target, Qualifier())` picks a qualified target. */
  alias<K extends TypeRef, T extends TypeRef | Dependency>(
    type: K,
    // The first two fit where the types are generic, and the last says what is wrong with a misfit.
    target:
      | Token<ValueOf<K>>
      | Class<ValueOf<K>>
      | (T &
          Unless<
            [Injected<T>] extends [ValueOf<K>]
              ? never
              : ['the alias needs', ValueOf<K>, 'but its target gives', Injected<T>],
            unknown
          >),
    ...qualifiers: readonly AnnotationLike[]
  ): this {
    return this.#add(aliasSource(type, target, qualifiers), callTo('alias'));
  }

  /** Puts a class in the place of the beans of this type, wherever they were added. The last call wins. */
  replace<K extends TypeRef, P extends unknown[], const L extends readonly Injectable[] = readonly Injectable[]>(
    type: K,
    beanClass: new (...args: P) => ValueOf<K>,
    options: ProvideOptions<L, P> = {},
  ): this {
    return this.#replace(classSource(type, beanClass, options, 'replace()'), callTo('replace'));
  }

  /** The same with a value. Given qualifiers, it replaces only the beans that have them. */
  replaceValue<K extends TypeRef>(type: K, value: ValueOf<K>, ...qualifiers: readonly AnnotationLike[]): this {
    return this.#replace(valueSource(type, value, qualifiers, 'replaceValue()'), callTo('replaceValue'));
  }

  /** Calls each module with this `Bootstrap`, unless it has been used before. Messages give the function's name. */
  use(...modules: readonly ((bootstrap: Bootstrap) => unknown)[]): this {
    const { usedModules } = this.#settings;
    const outer = this.#module;
    for (const module of modules) {
      if (usedModules.has(requireModule(module))) continue;
      usedModules.add(module);
      const name = (this.#module = module.name || '(anonymous)');
      try {
        checkResultOfModule(name, module(this), this);
      } catch (error) {
        usedModules.delete(module);
        throw error;
      } finally {
        this.#module = outer;
      }
    }
    return this;
  }

  /** Adds extensions: results of `defineExtension`, classes that observe lifecycle events, or instances of those. */
  extensions(...extensions: readonly object[]): this {
    const checked = extensions.map((extension) => requireExtension(extension, 'extensions()'));
    return this.#extend(checked, callTo('extensions'));
  }

  /** Adds an extension that has just this observer. */
  observe<K extends TypeRef>(
    event: K,
    handler: (event: ValueOf<K>, manager: BeanManager) => unknown,
    options?: ObserveOptions,
  ): this {
    requireType(event, 'observe()');
    requireFunction(handler, 'observe()');
    const extension = defineExtension('Bootstrap.observe', (on) => on(event, handler, options));
    return this.#extend([extension], callTo('observe'));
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
  parent(container: Container, options: ParentOptions = {}): this {
    checkOptions(options, { isolated: FLAG }, 'parent()');
    this.#settings.parent = requireContainer(container, 'parent()');
    this.#settings.isolated = options.isolated ?? false;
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

  #add(source: BeanSource, call?: Locate): this {
    this.#settings.sources.push(source);
    if (call || this.#module !== undefined) this.#noteOrigin(source, call);
    return this;
  }

  #extend(extensions: readonly object[], call: Locate | undefined): this {
    this.#settings.extensions.push(...extensions);
    for (const extension of extensions) this.#noteOrigin(extension, call);
    return this;
  }

  #noteOrigin(added: object, call: Locate | undefined): void {
    const { moduleNames, calls } = this.#settings;
    if (this.#module !== undefined && !moduleNames.has(added)) moduleNames.set(added, this.#module);
    if (call) calls.set(added, call);
  }

  #replace(source: SuppliedBean | ProvidedClass, call: Locate | undefined): this {
    this.#settings.sources = this.#settings.sources.filter((earlier) => !supersedes(source, earlier));
    return this.#add({ ...source, replaces: true }, call);
  }

  #enable(list: EnablementList, classes: readonly Class[]): this {
    this.#settings[list].push(...classes.map((type) => requireClass(type, `${list}()`)));
    const call = callTo(list);
    for (const type of classes) this.#noteOrigin(type, call);
    return this.beanClasses(...classes);
  }
}

import {
  type AnnotationLike,
  Any,
  type Bean,
  type BeanManager,
  Bootstrap,
  Container,
  Shutdown,
  IllegalStateError,
  type TypeRef,
  type ValueOf,
} from 'sinter';
import { pluginName, toPath } from './locate.js';
import { importPlugin, PluginError } from './plugin-module.js';
import type { LoadedPlugin, PluginInfo, PluginRegistry } from './registry.js';

const FIRST = Number.MIN_SAFE_INTEGER;

type ConfigurePlugin = (bootstrap: Bootstrap, name: string) => unknown;

/** Leaves out those that a plugin inherits. */
function ownBeans(manager: BeanManager, beans: readonly Bean[]): Bean[] {
  const own = new Set(manager.beans);
  return beans.filter((bean) => own.has(bean));
}

/** The registry of one running host. Each loaded plugin is a child container of the host, and closes with it. */
export class PluginHost implements PluginRegistry {
  readonly #host: BeanManager;
  readonly #foundAtBoot: readonly PluginInfo[];
  readonly #configure: ConfigurePlugin | undefined;
  readonly #loaded = new Map<string, LoadedPlugin>();
  /** For each loaded plugin, the way to stop it hearing the host and the other plugins. */
  readonly #detachers = new Map<string, () => void>();
  /** The names of the plugins that are being loaded or unloaded. */
  readonly #changing = new Set<string>();
  #closed = false;

  constructor(host: BeanManager, foundAtBoot: readonly PluginInfo[], configure?: ConfigurePlugin) {
    this.#host = host;
    this.#foundAtBoot = foundAtBoot;
    this.#configure = configure;
  }

  get plugins(): readonly PluginInfo[] {
    return [...this.#foundAtBoot, ...this.#loaded.values()];
  }

  all<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K>[] {
    const managers = [this.#host, ...[...this.#loaded.values()].map(({ container }) => container.beanManager)];
    const wanted = qualifiers.length > 0 ? qualifiers : [Any];
    const asksForAny = wanted.every((qualifier) => qualifier === Any || qualifier === Any());
    return managers
      .flatMap((manager) => ownBeans(manager, manager.getBeans(type, ...wanted)).map((bean) => ({ manager, bean })))
      .filter(({ bean }) => !(asksForAny && bean.qualifiers.some(({ type }) => type.explicit)))
      .sort((a, b) => (b.bean.priority ?? 0) - (a.bean.priority ?? 0))
      .map(({ manager, bean }) => manager.getReference<ValueOf<K>>(bean));
  }

  async load(location: string | URL): Promise<LoadedPlugin> {
    const path = toPath(location, 'The plugin to load');
    const name = pluginName(path);
    if (this.#closed) throw new IllegalStateError(`Plugin "${name}" cannot be loaded: the host has shut down.`);
    if (this.#changing.has(name)) {
      throw new IllegalStateError(`Plugin "${name}" is already being loaded or unloaded. Await that first.`);
    }
    if (this.plugins.some((plugin) => plugin.name === name)) {
      throw new IllegalStateError(
        `A plugin named "${name}" is already loaded. Unload it first, or rename one of them.`,
      );
    }
    const loading = this.#track(name, this.#start(name, path));
    // The host waits for background work before it closes its children. This work never starts, so it opens no request.
    return this.#host.runInBackground(
      () => loading,
      () => loading as Promise<never>,
    );
  }

  async unload(name: string): Promise<void> {
    const plugin = this.#loaded.get(name);
    if (!plugin) throw new IllegalStateError(this.#whyNotLoaded(name));
    this.#forget(name);
    await this.#track(name, plugin.container.close());
  }

  refuseLoads(): void {
    this.#closed = true;
  }

  async #start(name: string, path: string): Promise<LoadedPlugin> {
    try {
      const bootstrap = await this.#bootstrapFor(name, path);
      // The host, or whoever holds the container, can close it without asking the registry.
      const container = await bootstrap.observe(Shutdown, () => this.#forget(name), { priority: FIRST }).initialize();
      const plugin = { name, path, container };
      if (container.closing) return plugin;
      this.#loaded.set(name, plugin);
      this.#detachers.set(name, this.#host.attachObservers(container.beanManager.observers));
      return plugin;
    } catch (cause) {
      throw new PluginError(name, path, cause);
    }
  }

  #forget(name: string): void {
    this.#detachers.get(name)?.();
    this.#detachers.delete(name);
    this.#loaded.delete(name);
  }

  async #bootstrapFor(name: string, path: string): Promise<Bootstrap> {
    const { classes, extensions } = await importPlugin(path);
    // A plugin that re-exports a class of the host means the host's bean, not a second one.
    const hostClasses = new Set(this.#host.beans.filter(({ kind }) => kind === 'class').map((bean) => bean.beanClass));
    const bootstrap = new Bootstrap()
      .parent(this.#host.createInstance().select(Container).get(), { isolated: true })
      .beanClasses(...classes.filter((type) => !hostClasses.has(type)))
      .extensions(...extensions);
    await this.#configure?.(bootstrap, name);
    return bootstrap;
  }

  #track<T>(name: string, change: Promise<T>): Promise<T> {
    this.#changing.add(name);
    return change.finally(() => this.#changing.delete(name));
  }

  #whyNotLoaded(name: string): string {
    if (this.#foundAtBoot.some((plugin) => plugin.name === name)) {
      return `Plugin "${name}" was found at boot, so it is part of the host. Only what load() added can be unloaded.`;
    }
    return `No plugin named "${name}" is loaded. Loaded: ${[...this.#loaded.keys()].join(', ') || 'none'}.`;
  }
}

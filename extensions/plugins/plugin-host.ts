import {
  type AnnotationLike,
  Any,
  type BeanManager,
  Bootstrap,
  IllegalStateError,
  type TypeRef,
  type ValueOf,
} from 'sinter';
import { AfterDeploymentValidation, BeforeShutdown } from 'sinter/spi';
import type { EventBridge } from './event-bridge.js';
import { HOST, hostBeans } from './host-beans.js';
import { pluginName, toPath } from './locate.js';
import { importPlugin, PluginError } from './plugin-module.js';
import type { LoadedPlugin, PluginInfo, PluginRegistry } from './registry.js';

type ConfigurePlugin = (bootstrap: Bootstrap, name: string) => unknown;

/** The registry of one running host. */
export class PluginHost implements PluginRegistry {
  readonly #host: BeanManager;
  readonly #bridge: EventBridge;
  readonly #foundAtBoot: readonly PluginInfo[];
  readonly #configure: ConfigurePlugin | undefined;
  readonly #loaded = new Map<string, LoadedPlugin>();
  /** Loads and unloads under way, by the name of the plugin. */
  readonly #changing = new Map<string, Promise<unknown>>();
  #closed = false;

  constructor(host: BeanManager, bridge: EventBridge, foundAtBoot: readonly PluginInfo[], configure?: ConfigurePlugin) {
    this.#host = host;
    this.#bridge = bridge;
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
      .flatMap((manager) => manager.getBeans(type, ...wanted).map((bean) => ({ manager, bean })))
      .filter(({ bean }) => bean.source !== HOST && !(asksForAny && bean.qualifiers.some(({ type }) => type.explicit)))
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
    return this.#track(name, this.#start(name, path));
  }

  async unload(name: string): Promise<void> {
    const plugin = this.#loaded.get(name);
    if (!plugin) throw new IllegalStateError(this.#whyNotLoaded(name));
    this.#loaded.delete(name);
    this.#bridge.stopListening(plugin.container.beanManager);
    await this.#track(name, plugin.container.close());
  }

  /** Unloads every plugin, the newest first. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled(this.#changing.values());
    for (const name of [...this.#loaded.keys()].reverse()) {
      if (this.#loaded.has(name)) await this.unload(name).catch((error: unknown) => this.#host.reportError(error));
    }
  }

  async #start(name: string, path: string): Promise<LoadedPlugin> {
    let joined: BeanManager | undefined;
    const leave = (): void => {
      // Whoever holds the container can close it without asking the registry.
      this.#loaded.delete(name);
      if (joined) this.#bridge.leave(joined);
    };
    try {
      const container = await (
        await this.#bootstrapFor(name, path)
      )
        .observe(AfterDeploymentValidation, (_event, manager) => this.#bridge.join((joined = manager)), { priority: 0 })
        .observe(BeforeShutdown, leave)
        .initialize();
      const plugin = { name, path, container };
      this.#loaded.set(name, plugin);
      this.#bridge.listen(container.beanManager);
      return plugin;
    } catch (cause) {
      leave();
      throw new PluginError(name, path, cause);
    }
  }

  async #bootstrapFor(name: string, path: string): Promise<Bootstrap> {
    const { classes, extensions } = await importPlugin(path);
    // A plugin that re-exports a class of the host means the host's bean, not a second one.
    const hostClasses = new Set(this.#host.beans.filter(({ kind }) => kind === 'class').map((bean) => bean.beanClass));
    const bootstrap = new Bootstrap()
      .auxiliary()
      .beanClasses(...classes.filter((type) => !hostClasses.has(type)))
      .extensions(hostBeans(this.#host), ...extensions)
      .onError((error) => this.#host.reportError(error));
    for (const [key, value] of this.#host.properties) bootstrap.property(key, value);
    await this.#configure?.(bootstrap, name);
    return bootstrap;
  }

  #track<T>(name: string, change: Promise<T>): Promise<T> {
    const tracked = change.finally(() => this.#changing.delete(name));
    this.#changing.set(name, tracked);
    return tracked;
  }

  #whyNotLoaded(name: string): string {
    if (this.#foundAtBoot.some((plugin) => plugin.name === name)) {
      return `Plugin "${name}" was found at boot, so it is part of the host. Only what load() added can be unloaded.`;
    }
    return `No plugin named "${name}" is loaded. Loaded: ${[...this.#loaded.keys()].join(', ') || 'none'}.`;
  }
}

import { type Bootstrap, Shutdown, Singleton } from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeBeanDiscovery,
  BeforeShutdown,
  checkOptionNames,
  defineExtension,
  type Extension,
} from 'sinter/spi';
import { addPlugins } from './discovery.js';
import { toPath } from './locate.js';
import { PluginHost } from './plugin-host.js';
import { type PluginInfo, PluginRegistry } from './registry.js';

export { PluginError } from './plugin-module.js';
export { type LoadedPlugin, type PluginInfo, PluginRegistry } from './registry.js';

/** The options of `plugins`. */
export interface PluginsOptions {
  /** The folder whose files and packages become part of the host at boot. The default is none. */
  readonly directory?: string | URL;
  /**
   * Prepares the container of each plugin that is loaded at run time, as in `(b) => b.extensions(defaults())`. A promise
   * is awaited. By default that container has the plugin's own extensions only.
   */
  readonly configure?: (bootstrap: Bootstrap, name: string) => unknown;
}

/** Adds the plugins in a folder, and a `PluginRegistry` that loads and unloads more at run time. */
export function plugins(options: PluginsOptions = {}): Extension {
  checkOptionNames(options, ['directory', 'configure'], 'plugins()');
  const { configure } = options;
  const directory = options.directory === undefined ? undefined : toPath(options.directory, 'plugins(): "directory"');
  if (configure !== undefined && typeof configure !== 'function') {
    throw new TypeError('plugins(): "configure" must be a function that takes a Bootstrap.');
  }

  return defineExtension('plugins', (on) => {
    let registry: PluginHost | undefined;

    on(BeforeBeanDiscovery, (event, manager) => {
      const open = (found: readonly PluginInfo[]): void => void (registry = new PluginHost(manager, found, configure));
      return directory === undefined ? open([]) : addPlugins(directory, event, manager).then(open);
    });
    on(AfterBeanDiscovery, (event) => {
      event
        .addBean()
        .addType(PluginRegistry)
        .scope(Singleton)
        .produceWith(() => registry);
    });
    on(Shutdown, () => registry?.refuseLoads(), { priority: 0 });
    // A boot that fails fires no Shutdown.
    on(BeforeShutdown, () => registry?.refuseLoads());
  });
}

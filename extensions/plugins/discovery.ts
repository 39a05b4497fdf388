import type { BeanManager } from 'sinter';
import { BeforeBeanDiscovery, defineExtension, type Extension } from 'sinter/spi';
import { findPlugins, pluginName } from './locate.js';
import { importPlugin, PluginError, type PluginModule } from './plugin-module.js';
import type { PluginInfo } from './registry.js';

/** Makes the plugins in a folder part of the container that is booting, and returns those that could be imported. */
export async function addPlugins(
  directory: string,
  event: BeforeBeanDiscovery,
  manager: BeanManager,
): Promise<PluginInfo[]> {
  const paths = await findPlugins(directory).catch((cause: Error) => {
    const fix = 'Create it, or correct the option "directory"';
    event.addProblem(new Error(`the plugin folder ${directory} cannot be read (${cause.message}). ${fix}.`, { cause }));
    return [];
  });

  const added: PluginInfo[] = [];
  for (const path of paths) {
    const name = pluginName(path);
    const namesake = added.find((plugin) => plugin.name === name);
    if (namesake) {
      event.addProblem(`the plugins ${namesake.path} and ${path} are both named "${name}". Rename or remove one.`);
      continue;
    }
    try {
      event.addExtension(asExtension(name, await importPlugin(path)));
      added.push({ name, path, container: undefined });
    } catch (cause) {
      manager.reportError(new PluginError(name, path, cause));
    }
  }
  return added;
}

/** An extension for each plugin makes the plugin the `source` of its beans, so that boot problems name it. */
function asExtension(name: string, { classes, extensions }: PluginModule): Extension {
  return defineExtension(`plugin ${name}`, (on) => {
    on(BeforeBeanDiscovery, (event) => {
      for (const type of classes) event.addAnnotatedType(type);
      for (const extension of extensions) event.addExtension(extension);
    });
  });
}

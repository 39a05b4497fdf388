import { Bootstrap } from 'sinter';
import { PluginRegistry, plugins } from 'sinter/plugins';
import { FormatMenu, Plugin, ReportRequested, Settings } from './host.js';

await using container = await new Bootstrap()
  .beanClasses(Settings, FormatMenu)
  .extensions(plugins({ directory: new URL('installed', import.meta.url) }))
  .initialize();

const formats = (found: readonly Plugin[]): string => found.map((plugin) => plugin.format).join(', ');
console.log(`at boot: ${formats(container.get(FormatMenu).plugins)}`);

const registry = container.get(PluginRegistry);
await registry.load(new URL('extra/markdown.ts', import.meta.url));
console.log(`loaded: ${formats(registry.all(Plugin))}`);

container.emitter().fire(new ReportRequested('Stock'));
for (const plugin of registry.all(Plugin)) console.log(plugin.render(['teapot', 'kettle']));

await registry.unload('markdown');
console.log(`unloaded: ${formats(registry.all(Plugin))}`);

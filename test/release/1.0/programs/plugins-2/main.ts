import { Bootstrap } from 'sinter';
import { PluginRegistry, plugins } from 'sinter/plugins';

await using container = await new Bootstrap().extensions(plugins()).initialize();
const registry = container.get(PluginRegistry);

await registry.load('counter.mjs');
container.emitter().fire('heard');

await registry.unload('counter');
container.emitter().fire('unheard');

import { register } from 'node:module';
// Before the hooks and the source maps, each of which would slow the loading of the core.
import 'sinter';
import 'sinter/spi';

process.setSourceMapsEnabled(true);
register('./hooks.js', import.meta.url);

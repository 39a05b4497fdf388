export { sinter, type VitePlugin } from './plugin.js';

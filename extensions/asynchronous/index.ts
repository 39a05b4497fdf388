export { Asynchronous, asynchronous, type AsynchronousOptions } from './extension.js';

export type { TestApp } from './test-app.js';
export { TestBed } from './test-bed.js';

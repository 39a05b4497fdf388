export { describeDeployment } from './describe.js';
export type * from './model.js';
export type { ProbeOptions } from './options.js';
export { probe, type Probe } from './probe.js';
export { renderReport, type ReportOptions } from './report.js';

export type { ProbeOptions } from './options.js';
export { probe, type Probe } from './probe.js';
export { renderReport, type ReportOptions } from './report.js';

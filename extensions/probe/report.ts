import type { Deployment } from 'sinter/spi';
import { describeWith, requireDeployment } from './describe.js';
import { renderDocument } from './document.js';
import { Names } from './names.js';
import { Resolver } from './resolver.js';

/** The options of `renderReport`. */
export interface ReportOptions {
  /** The application's name on the page. Default `application`. */
  readonly title?: string;
}

/** Probe's page without the live views, as one self-contained HTML document. A failed boot opens on its problems. */
export function renderReport(deployment: Deployment, { title = 'application' }: ReportOptions = {}): string {
  const names = new Names(requireDeployment(deployment, 'renderReport()'));
  const model = describeWith(deployment, names);
  const resolver = new Resolver(deployment, names);
  return renderDocument({ title, model, ...resolver.choices, answers: resolver.likelyAnswers() });
}

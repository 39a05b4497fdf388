import type { Deployment } from 'sinter/spi';
import { describeDeployment } from '../model/describe.js';
import { Names } from '../model/names.js';
import { renderDocument } from './document.js';
import { Resolver } from './resolver.js';
import { describeSettings } from './setting-keys.js';

/** The options of `renderReport`. */
export interface ReportOptions {
  /** The application's name on the page. Default `application`. */
  readonly title?: string;
}

/** Probe's page without the live views, as one self-contained HTML document. A failed boot opens on its problems. */
export function renderReport(deployment: Deployment, { title = 'application' }: ReportOptions = {}): string {
  if (!Array.isArray(deployment?.problems) || !Array.isArray(deployment.beans)) {
    throw new TypeError('renderReport() needs a Deployment: await bootstrap.inspect(), or use beanManager.deployment.');
  }
  const names = new Names(deployment);
  const model = describeDeployment(deployment, names);
  const resolver = new Resolver(deployment, names);
  const settings = describeSettings(deployment, names);
  return renderDocument({ title, model, settings, ...resolver.choices, answers: resolver.likelyAnswers() });
}

import { DeploymentError } from 'sinter';
import type { Deployment } from 'sinter/spi';
import { describeFindings, kindOf } from '../model/describe.js';
import { type Command, count } from './command.js';

function asJson(deployment: Deployment): string {
  const problems = describeFindings(deployment, deployment.problems);
  const warnings = describeFindings(deployment, deployment.warnings);
  return JSON.stringify({ ok: problems.length === 0, problems, warnings }, undefined, 2);
}

function asText(deployment: Deployment): string {
  const { problems, warnings, observers } = deployment;
  const color = process.stdout.isTTY && !process.env.NO_COLOR;
  const ownBeans = deployment.beans.filter((bean) => kindOf(bean) !== 'built-in');
  const verdict =
    problems.length > 0
      ? new DeploymentError(problems).format({ color })
      : `No problems: ${count(ownBeans.length, 'bean')}, ${count(observers.length, 'observer')}`;
  return [verdict, ...warnings.map(({ message }) => `warning: ${message}`)].join('\n\n');
}

export const check: Command = {
  operands: [],
  options: ['json'],
  async run({ options, inspect }) {
    const deployment = await inspect();
    return options.json ? asJson(deployment) : asText(deployment);
  },
};

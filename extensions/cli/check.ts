import { DeploymentError } from 'sinter';
import type { Deployment } from 'sinter/spi';
import { describeDeployment } from '../model/describe.js';
import { type Command, count } from './command.js';

function asJson({ problems, warnings }: Deployment): string {
  const listed = problems.map(({ code, message }) => ({ code, message }));
  return JSON.stringify({ ok: problems.length === 0, problems: listed, warnings }, undefined, 2);
}

function asText(deployment: Deployment): string {
  const { problems, warnings, observers } = deployment;
  const color = process.stdout.isTTY && !process.env.NO_COLOR;
  const ownBeans = describeDeployment(deployment).beans.filter((bean) => bean.kind !== 'built-in');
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

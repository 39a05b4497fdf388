import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Project } from './packed.js';

/** The newest LTS release. */
export const NEWEST_NODE = '26.10.0';

export const hasMicromamba = () => spawnSync('micromamba', ['--version']).status === 0;

/** Installs conda-forge's build in a temporary folder, and gives the path of the program. */
export async function installNewestNode(): Promise<string> {
  if (!hasMicromamba()) throw new Error(`Installing Node ${NEWEST_NODE} takes micromamba, which is not on the PATH.`);
  const project = new Project();
  const prefix = join(project.dir, 'node');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  await project.succeed('micromamba', ['create', '--yes', '--prefix', prefix, ...channel, `nodejs=${NEWEST_NODE}`]);
  return join(prefix, 'bin/node');
}

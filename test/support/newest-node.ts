import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Project } from './packed.js';

/** The newest LTS release. */
export const NEWEST_NODE = '26.10.0';

/** Installs it in a temporary folder, and gives the path of the program. */
export async function installNewestNode(): Promise<string> {
  const project = new Project();
  // The npm package is a third party's copy, so it serves only machines that cannot get conda-forge's build.
  if (spawnSync('micromamba', ['--version']).status !== 0) {
    await project.install(`node@${NEWEST_NODE}`);
    return project.bin('node');
  }
  const prefix = join(project.dir, 'node');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  await project.succeed('micromamba', ['create', '--yes', '--prefix', prefix, ...channel, `nodejs=${NEWEST_NODE}`]);
  return join(prefix, 'bin/node');
}

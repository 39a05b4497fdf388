import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const folder = new URL('../peers/', import.meta.url);
const manifestOf = (path) => JSON.parse(readFileSync(new URL(`${path}/package.json`, folder), 'utf8'));

/** The exact version of each peer, by package name. */
export const peerVersions = manifestOf('.').dependencies;

function isInstalled([name, version]) {
  const path = `node_modules/${name}`;
  return existsSync(new URL(`${path}/package.json`, folder)) && manifestOf(path).version === version;
}

/** Installs the peers from their lock file, unless they are all there. */
export function installPeers() {
  if (Object.entries(peerVersions).every(isInstalled)) return;
  console.error('Installing the peers into benchmarks/peers');
  execSync('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error', { cwd: folder, stdio: ['ignore', 2, 2] });
}

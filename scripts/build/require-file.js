// Part of the CommonJS build, where it stands in for import() of a user's file.
import { fileURLToPath } from 'node:url';

const urlsByPath = new Map();

/** Jest compiles a file only when it is required, and shares only such a file's modules with the test. */
export async function requireFile(url) {
  const path = fileURLToPath(url);
  // A query asks for a newer version of the file, and require() would give the old one without a word.
  if ((urlsByPath.get(path) ?? url) !== url) {
    throw new Error(`${path} has changed, and Sinter's CommonJS build, which Jest uses, cannot load a file again.`);
  }
  const exported = require(path);
  urlsByPath.set(path, url);
  return exported?.__esModule ? exported : { ...exported, default: exported };
}

import { readdirSync, readFileSync } from 'node:fs';
import { inRoot } from './layout.js';

/** The name of an installed library, and then its licence and any notice that goes with it. */
export function licenceOf(library) {
  const folder = inRoot('node_modules', library);
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|(copyright)?notice)/i.test(name));
  if (files.length === 0) throw new Error(`${library} is bundled, but has no licence file to ship with it.`);
  return [library, ...files.sort().map((file) => readFileSync(`${folder}/${file}`, 'utf8'))].join('\n');
}

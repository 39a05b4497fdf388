// Module hooks that load TypeScript, and hand test files the recording wrapper where they import 'uvu'.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compile } from './compile.js';

const recording = new URL('recording-uvu.ts', import.meta.url).href;
const isTypeScript = (url = '') => /^file:[^?#]*\.m?ts($|[?#])/.test(url);

export function resolve(specifier, context, next) {
  const { parentURL } = context;
  if (specifier === 'uvu' && parentURL !== recording) return next(recording, context);
  if (isTypeScript(parentURL) && /^\..*\.js$/.test(specifier)) {
    const source = new URL(specifier.replace(/js$/, 'ts'), parentURL);
    if (existsSync(source)) return next(source.href, context);
  }
  return next(specifier, context);
}

export async function load(url, context, next) {
  if (!isTypeScript(url)) return next(url, context);
  return { format: 'module', source: await compile(fileURLToPath(url)), shortCircuit: true };
}

import { findCompiler, type Compiled, type Compiler } from './compilers.js';

/** The part of Vite's `Plugin` that `sinter()` uses, so that these types need no Vite. */
export interface VitePlugin {
  /** The name that Vite shows in its messages. */
  readonly name: string;
  /** Runs the plugin once types and JSX are gone. */
  readonly enforce: 'post';
  /** Compiles a module that holds a decorator, and leaves any other alone. */
  transform(
    this: { parse(code: string): unknown },
    code: string,
    id: string,
  ): Promise<{ code: string; map: string } | undefined>;
}

const SCRIPT = /\.[cm]?[jt]sx?(\?|$)/;
const PUBLISHED_SCRIPT = /\/node_modules\/.*\.[cm]?js(\?|$)/;

function holdsDecorator(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  return Reflect.get(node, 'type') === 'Decorator' || Object.values(node).some(holdsDecorator);
}

/**
 * A plugin for Vite and Vitest that compiles standard decorators, which Vite passes through and no runtime can run.
 * It uses the project's esbuild, or else its TypeScript.
 */
export function sinter(): VitePlugin {
  let compiler: Promise<Compiler> | undefined;
  return {
    name: 'sinter',
    // By then Vite and the other plugins have dealt with types, JSX and legacy decorators, and left plain JavaScript.
    enforce: 'post',
    async transform(code, id): Promise<Compiled | undefined> {
      if (!SCRIPT.test(id) || PUBLISHED_SCRIPT.test(id) || !code.includes('@')) return undefined;
      if (!holdsDecorator(this.parse(code))) return undefined;
      const compile = await (compiler ??= findCompiler());
      return compile(code, id);
    },
  };
}

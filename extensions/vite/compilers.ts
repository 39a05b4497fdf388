import type { API, TranspileOptions, TranspileOutput } from 'typescript/sync';

export interface Compiled {
  code: string;
  map: string;
}

/** Turns JavaScript with standard decorators into JavaScript without. */
export type Compiler = (code: string, file: string) => Compiled | Promise<Compiled>;

type Transpile = (code: string, options: TranspileOptions) => TranspileOutput;

// The values of TypeScript's enums ScriptTarget.ES2022 and ModuleKind.ESNext, which are the same in every version.
const TYPESCRIPT_OPTIONS = { target: 9, module: 99, sourceMap: true, verbatimModuleSyntax: true };

function ignoreIfMissing(error: { code?: string }): undefined {
  if (!/MODULE_NOT_FOUND|PATH_NOT_EXPORTED/.test(error.code ?? '')) throw error;
  return undefined;
}

function withEsbuild({ transform }: typeof import('esbuild')): Compiler {
  return async (source, sourcefile) => {
    const { code, map } = await transform(source, { sourcefile, sourcemap: true, supported: { decorators: false } });
    return { code, map };
  };
}

function withTypeScript(transpile: Transpile): Compiler {
  return (source) => {
    const { outputText, sourceMapText } = transpile(source, {
      fileName: 'module.ts',
      compilerOptions: TYPESCRIPT_OPTIONS,
    });
    return { code: outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, ''), map: sourceMapText! };
  };
}

/** TypeScript 7 is a native program behind a client, whose process does not keep Node alive. */
function transpileThrough(api: API): Transpile {
  return (code, options) => api.transpileModule(code, options);
}

export async function findCompiler(): Promise<Compiler> {
  const esbuild = await import('esbuild').catch(ignoreIfMissing);
  if (esbuild && isRecentEnough(esbuild.version)) return withEsbuild(esbuild);

  const native = await import('typescript/sync').catch(ignoreIfMissing);
  if (native && 'transpileModule' in native.API.prototype) return withTypeScript(transpileThrough(new native.API()));

  const classic: { default: object } | undefined = await import('typescript').catch(ignoreIfMissing);
  const { transpileModule } = (classic?.default ?? {}) as { transpileModule?: Transpile };
  if (transpileModule) return withTypeScript(transpileModule);

  throw new Error(
    'sinter/vite compiles decorators with esbuild or TypeScript, and found no version of either that can. ' +
      'Run "npm install --save-dev esbuild".',
  );
}

/** esbuild gives decorators their metadata since 0.21.5. */
function isRecentEnough(version: string): boolean {
  return version.localeCompare('0.21.5', 'en', { numeric: true }) >= 0;
}

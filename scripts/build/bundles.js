import { isAbsolute } from 'node:path';
import { build } from 'rolldown';
import { entryPoints, inRoot, root, specifiers, writeToDist } from './layout.js';
import { licenceOf } from './licences.js';
import { keepClassNames, keepPrivateNames, requireUsersFiles, unwrapLibraries } from './plugins.js';

// Node takes longer to find and load these as packages than to load all the rest of the core.
const CORE_LIBRARIES = ['reflect-metadata', 'eventemitter3', 'p-limit', 'yocto-queue'];
// These have no CommonJS build of their own.
const ES_ONLY_LIBRARIES = ['devalue'];
// sinter/config loads these whatever its files are, so that it can boot synchronously. Their builds for Node are slow to
// load, and break in an application's esbuild bundle.
const PARSER_FILES = {
  yaml: inRoot('node_modules/yaml/browser/index.js'),
  'jsonc-parser': inRoot('node_modules/jsonc-parser/lib/esm/main.js'),
};
const PARSERS = Object.keys(PARSER_FILES);

// Parsing the core is most of what an import costs. Functions and classes keep their names, and statements their lines.
const SHORTENED = {
  compress: { target: 'es2022', keepNames: { function: true, class: true }, sequences: false },
  mangle: { toplevel: false, keepNames: true },
  codegen: { removeWhitespace: false },
};

const PLATFORMS = ['src/platform/node', 'src/platform/browser'];
const COMMAND = ['extensions/cli/main', 'extensions/cli/run'];

/** `inside` names the packages to take in. Every other stays an import. */
function compile({ entries, inside, alias, inject, output, ...options }) {
  const isFile = (specifier) => specifier.startsWith('.') || isAbsolute(specifier);
  return build({
    cwd: root,
    input: Object.fromEntries(entries.map((entry) => [entry, inRoot(`${entry}.ts`)])),
    external: (specifier) => !isFile(specifier) && ![...inside, ...PARSERS].includes(specifier.split('/')[0]),
    platform: 'neutral',
    resolve: { alias: { ...alias, ...PARSER_FILES } },
    tsconfig: inRoot('scripts/build/tsconfig.bundles.json'),
    transform: { target: 'es2022', inject },
    preserveEntrySignatures: 'strict',
    experimental: { attachDebugInfo: 'none' },
    onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
    ...options,
    output: {
      minifyInternalExports: false,
      comments: { legal: false, jsdoc: false, annotation: true },
      sourcemap: true,
      ...output,
    },
  });
}

/** The core is one chunk behind its entry points. An extension imports it by name, as a third party's would. */
function bundleForNode({ entries, libraries, ending, output, ...options }) {
  const bundle = (folder, groups, minify) =>
    compile({
      ...options,
      plugins: minify === SHORTENED ? [...options.plugins, keepPrivateNames] : options.plugins,
      entries: entries.filter((entry) => entry.startsWith(folder)),
      inside: [...libraries, '#platform'],
      alias: { '#platform': inRoot('src/platform/node.ts') },
      output: {
        ...output,
        dir: 'dist',
        entryFileNames: `[name].${ending}`,
        chunkFileNames: `${folder}/chunks/[name].${ending}`,
        codeSplitting: { groups },
        minify,
      },
    });
  const core = { name: 'core', test: (file) => !entries.some((entry) => file === inRoot(`${entry}.ts`)) };
  return [bundle('src', [core], SHORTENED), bundle('extensions', [], 'dce-only')];
}

function esModulesForNode() {
  return bundleForNode({
    entries: [...entryPoints, ...COMMAND],
    libraries: CORE_LIBRARIES,
    plugins: [unwrapLibraries, keepClassNames],
    ending: 'js',
  });
}

function commonJs() {
  return bundleForNode({
    entries: entryPoints,
    libraries: [...CORE_LIBRARIES, ...ES_ONLY_LIBRARIES],
    platform: 'node',
    plugins: [unwrapLibraries, keepClassNames, requireUsersFiles],
    inject: { requireFile: [inRoot('scripts/build/require-file.js'), 'requireFile'] },
    output: { format: 'cjs', dynamicImportInCjs: false, esModule: true },
    ending: 'cjs',
  });
}

/** A file for each source file, since a bundler can drop an unused file whole, but not all of an unused part of one. */
function modulesForBundlers() {
  const sources = [...specifiers].map(([specifier, entry]) => [`${specifier}$`, inRoot(`${entry}.ts`)]);
  return compile({
    entries: [...entryPoints, ...PLATFORMS],
    inside: ['sinter'],
    alias: Object.fromEntries(sources),
    plugins: [keepClassNames],
    output: {
      dir: 'dist/modules',
      preserveModules: true,
      preserveModulesRoot: root,
      // npm packs no folder named node_modules.
      entryFileNames: ({ name }) => `${name.replace('node_modules', 'libraries')}.js`,
    },
  });
}

/** Writes the JavaScript of every entry point, in each of its three forms. */
export async function buildBundles() {
  await Promise.all([...esModulesForNode(), ...commonJs(), modulesForBundlers()]);
  writeToDist(
    'THIRD-PARTY-LICENCES.txt',
    [...CORE_LIBRARIES, ...ES_ONLY_LIBRARIES, ...PARSERS].map(licenceOf).join('\n\n'),
  );
}

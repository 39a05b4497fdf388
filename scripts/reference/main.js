// Writes the API reference to the folder reference, from the built declarations. Run it with `npm run reference`.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { Application } from 'typedoc';
import { inRoot, specifiers } from '../build/layout.js';

const WORK = inRoot('.cache/reference');

/** TypeDoc would name a module after its file, so each gets a file that gives the name which users import. */
function writeEntryPoint([specifier, entry]) {
  const file = `${WORK}/${specifier.replace('/', '-')}.d.cts`;
  writeFileSync(file, `/** @module ${specifier} */\n\nexport * from '../../dist/${entry}.cjs';\n`);
  return file;
}

rmSync(WORK, { recursive: true, force: true });
mkdirSync(WORK, { recursive: true });
const entryPoints = [...specifiers].map(writeEntryPoint);
const compilerOptions = { module: 'nodenext', target: 'es2022', strict: true, types: ['node'], skipLibCheck: true };
writeFileSync(`${WORK}/tsconfig.json`, JSON.stringify({ compilerOptions, files: entryPoints }));

const typedoc = await Application.bootstrapWithPlugins({
  name: 'Sinter',
  entryPoints,
  tsconfig: `${WORK}/tsconfig.json`,
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  sortEntryPoints: false,
  validation: { notExported: false, notDocumented: true },
  requiredToBeDocumented: ['Class', 'Enum', 'Function', 'Interface', 'TypeAlias', 'Variable'],
  // TypeDoc takes this type parameter's constraint for a function.
  intentionallyNotDocumented: ['sinter/http.holdRequest.Handler'],
});
const project = await typedoc.convert();
if (project) {
  typedoc.validate(project);
  await typedoc.generateDocs(project, inRoot('reference'));
}
process.exitCode = !project || typedoc.logger.hasErrors() || typedoc.logger.hasWarnings() ? 1 : 0;

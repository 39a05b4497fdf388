// Fails if more than three files of src import each other in a circle. Type imports count here; the linter forbids
// any circle of value imports, but cannot allow small circles of types.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { alg, Graph } from '@dagrejs/graphlib';
import { globSync } from 'tinyglobby';
import { API, ModuleKind } from 'typescript/sync';

const LARGEST_CIRCLE = 3;
const root = fileURLToPath(new URL('..', import.meta.url));

function readImportGraph(files: string[]): Graph {
  const graph = new Graph();
  const api = new API({ cwd: root });
  try {
    const program = api.createProgram(files, { module: ModuleKind.NodeNext, types: [] });
    const { checker } = program.getProject();
    for (const file of files) {
      for (const specifier of program.getSourceFile(file)!.imports) {
        const imported = checker.getSymbolAtLocation(specifier)?.declarations[0]?.path;
        if (imported && files.includes(imported)) graph.setEdge(relative(root, file), relative(root, imported));
      }
    }
    return graph;
  } finally {
    api.close();
  }
}

const graph = readImportGraph(globSync('src/**/*.ts', { cwd: root, absolute: true }));
if (graph.edgeCount() === 0) throw new Error('Found no imports in src, so nothing was checked.');

const tooLarge = alg.tarjan(graph).filter((circle) => circle.length > LARGEST_CIRCLE);
for (const circle of tooLarge) {
  console.log(`${circle.length} files import each other in a circle:`);
  for (const file of circle.sort()) {
    const imported = graph.successors(file)!.filter((other) => circle.includes(other));
    console.log(`  ${file} imports ${imported.map((other) => other.replace('src/', '')).join(', ')}`);
  }
}
if (tooLarge.length === 0) console.log(`No more than ${LARGEST_CIRCLE} files of src import each other in a circle.`);
process.exitCode = tooLarge.length > 0 ? 1 : 0;

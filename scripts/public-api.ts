import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isClassDeclaration, isInterfaceDeclaration, SyntaxKind, type Node } from 'typescript/ast';
import { API, ModuleKind, SymbolFlags, type Checker, type Symbol } from 'typescript/sync';
import manifest from '../package.json' with { type: 'json' };

/** What one entry point promises, read from the built declarations. */
export interface EntryPoint {
  specifier: string;
  /** Where the snapshot is committed. */
  file: string;
  /** Its declarations by name, without comments, then the unexported ones that they mention. */
  snapshot: string;
  /** The exports, and the members of exported classes and interfaces, that have no doc comment. */
  undocumented: string[];
  usingAny: string[];
}

const root = fileURLToPath(new URL('..', import.meta.url));

function descendantsOf(node: Node): Node[] {
  const found = [node];
  node.forEachChild((child) => void found.push(...descendantsOf(child)));
  return found;
}

function targetOf(symbol: Symbol, checker: Checker): Symbol {
  return symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The top-level statements of this package that declare a symbol. */
function statementsOf(symbol: Symbol): Node[] {
  return symbol.declarations
    .filter(({ path }) => path.startsWith(join(root, 'dist')))
    .map((handle): Node => handle.resolve()!)
    .map((node) => (node.kind === SyntaxKind.VariableDeclaration ? node.parent.parent : node))
    .filter((node) => node.parent?.kind === SyntaxKind.SourceFile);
}

/** Comments and private members can change without changing the API. */
function print(symbol: Symbol, prefix: string): string {
  return statementsOf(symbol)
    .map((statement) => prefix + statement.getText().replace(/^(export )?(declare )?/, ''))
    .join('\n')
    .replaceAll(/^ *(\/\*\*[^]*?\*\/|#private;|private (?!constructor).*;)\n/gm, '')
    .replaceAll(/(\(|, )\n */g, '$1')
    .replaceAll(/import\(["']\..*?["']\)\./g, '');
}

/** The symbols that `exported` mention, directly or not, and that no entry point exports. */
function unexportedBehind(exported: Symbol[], allExported: Set<Symbol>, checker: Checker): Symbol[] {
  const reached = new Set(exported);
  for (const symbol of reached) {
    for (const node of statementsOf(symbol).flatMap(descendantsOf)) {
      const mentioned = node.kind === SyntaxKind.Identifier ? checker.getSymbolAtLocation(node) : undefined;
      const target = mentioned && targetOf(mentioned, checker);
      if (target && !allExported.has(target) && statementsOf(target).length > 0) reached.add(target);
    }
  }
  return [...reached].slice(exported.length);
}

const hasComment = ({ jsDoc }: Node): boolean => Boolean(jsDoc?.length);

/** The members that need a comment. That of the class does for its constructor, and for an error's name and code. */
function publicMembersOf(statement: Node): Node[] {
  if (!isClassDeclaration(statement) && !isInterfaceDeclaration(statement)) return [];
  const isError = /^[^{]* extends \w*Error\b/.test(statement.getText());
  return [...statement.members].filter((member) => {
    const text = member.getText();
    return !/^(private |protected |#|constructor\()/.test(text) && !(isError && /^readonly (name|code)\b/.test(text));
  });
}

/** The export itself or its members, where they have no doc comment. */
function undocumentedIn(symbol: Symbol): string[] {
  const statements = statementsOf(symbol);
  const members = statements.flatMap(publicMembersOf).filter((member) => !hasComment(member));
  return [
    ...(statements.some(hasComment) ? [] : [symbol.name]),
    ...members.map((member) => `${symbol.name}: ${member.getText().split('\n')[0]}`),
  ];
}

const byName = (a: Symbol, b: Symbol): number => a.name.localeCompare(b.name, 'en');
const usesAny = (symbol: Symbol): boolean =>
  statementsOf(symbol)
    .flatMap(descendantsOf)
    .some(({ kind }) => kind === SyntaxKind.AnyKeyword);

/** Reads every entry point in the `exports` of package.json. The package must be built. */
export function readEntryPoints(): EntryPoint[] {
  const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
    typeof target === 'string'
      ? []
      : { specifier: manifest.name + subpath.slice(1), types: join(root, target.types.default) },
  );
  const api = new API({ cwd: root });
  try {
    const program = api.createProgram(
      entries.map(({ types }) => types),
      { module: ModuleKind.NodeNext, types: [] },
    );
    const { checker } = program.getProject();
    const exportsOf = (types: string): Symbol[] =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)!)!).toSorted(byName);
    const allExported = new Set(
      entries.flatMap(({ types }) => exportsOf(types)).map((name) => targetOf(name, checker)),
    );

    return entries.map(({ specifier, types }) => {
      const names = exportsOf(types);
      const exported = names.map((name) => targetOf(name, checker));
      const unexported = unexportedBehind([...new Set(exported)], allExported, checker).sort(byName);
      const sections = [
        `// The public declarations of '${specifier}'. Written by \`npm run api:update\`.`,
        ...exported.map((symbol, index) =>
          names[index]!.name === symbol.name
            ? print(symbol, 'export ')
            : `${print(symbol, '')}\nexport { ${symbol.name} as ${names[index]!.name} };`,
        ),
        ...unexported.map((symbol) => print(symbol, '/* not exported */ ')),
      ];
      return {
        specifier,
        file: join(root, 'test/api', `${specifier.replace('/', '-')}.txt`),
        snapshot: `${sections.join('\n\n')}\n`,
        undocumented: exported.flatMap(undocumentedIn),
        usingAny: [...exported, ...unexported].filter(usesAny).map(({ name }) => name),
      };
    });
  } finally {
    api.close();
  }
}

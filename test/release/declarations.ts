// Turns the frozen declarations of an entry point into a program that compiles only while today's package honours them.
// Each declaration is restated as `Old<Name>`. The types that it mentions are today's, since each has a check of its own.

/** Users write values of these types, so what satisfied one in the release must satisfy it today. */
const IMPLEMENTED = new Set([
  'Annotated',
  'AnnotatedMember',
  'AnnotatedMethod',
  'AnnotatedParameter',
  'AnnotatedType',
  'BeanAttributes',
  'CapturedContext',
  'Context',
  'InjectionTarget',
  'ObserverMethod',
  'Producer',
  'Problem',
  'Connection',
  'QueryResult',
  'TransactionDriver',
  'Converter',
  'Logger',
  'LogMethod',
]);

/** Users only write these, so a member may accept more than it did. The codes of `Warning` may grow likewise. */
const ONLY_WRITTEN = /(Options|^ConfigFile|^PropertyCondition|^LifecycleFilter|^Warning)$/;

/** Where the names come from that declarations mention without importing them. */
const FOREIGN = "import type { IncomingMessage, ServerResponse } from 'node:http';";

interface Declaration {
  exported: boolean;
  kind: string;
  name: string;
  /** All that follows the name. */
  rest: string;
}

function parse(snapshot: string): Declaration[] {
  const start = /^(export|\/\* not exported \*\/) (?:abstract )?(const|function|class|interface|type) (\w+)([^]*)/;
  return snapshot.split(/\n(?=export |\/\* not exported)/).map((text) => {
    const [, prefix, kind, name, rest] = start.exec(text.trim())!;
    return { exported: prefix === 'export', kind, name, rest };
  });
}

/** A method's parameters are compared loosely and a property's strictly, so each method becomes a property. */
function asProperties(members: string[]): string[] {
  const overloads = new Map<string, string[]>();
  const others = members.filter((member) => {
    const [, name, signature] = /^(\w+\??|\[[\w.]+\])([(<][^]*)/.exec(member) ?? [];
    if (name) overloads.set(name, [...(overloads.get(name) ?? []), signature]);
    return !name;
  });
  // A nested type cannot say `this`, so a fluent method promises the type that declares it.
  return [...others, ...[...overloads].map(([name, signatures]) => `${name}: { ${signatures.join(' ')} };`)];
}

/** The type parameters that `rest` starts with, as declared and as arguments. */
function typeParameters(rest: string): { declared: string; passed: string } {
  const declared = /^<.*?>(?= (?:extends \w|implements|=|\{))/.exec(rest)?.[0] ?? '';
  const names = [...declared.matchAll(/(?:^<|, )([A-Z]\w*)/g)].map(([, name]) => name);
  return { declared, passed: declared && `<${names.join(', ')}>` };
}

function fits(label: string, parameters: string, from: string, to: string): string {
  return `export function ${label}${parameters}(value: ${from}): ${to} { return value; }`;
}

function checkObjectType({ kind, name, rest }: Declaration): string[] {
  const { declared, passed } = typeParameters(rest);
  const [today, old] = [name + passed, `Old${name}${passed}`];
  const [head, body] = rest.split(/ \{\n([^]*)/);
  const members = body
    .slice(0, -1)
    .split(/(?<=;)\n(?= {4}[^\s}])/)
    .map((member) => member.trim().replace(/^abstract /, ''))
    .map((member) => member.replace(/^readonly code = /, 'readonly code: ').replace(/: this;$/, `: ${today};`))
    .filter((member) => member && !member.startsWith('protected '));
  const statics = members.filter((member) => /^(static |constructor\()/.test(member));
  const own = members.filter((member) => !statics.includes(member));
  const lines = [`interface Old${name}${head.replace(' implements ', ' extends ')} { ${asProperties(own).join(' ')} }`];

  lines.push(fits(`membersOf${name}`, declared, `keyof ${old}`, `keyof ${today}`));
  if (!ONLY_WRITTEN.test(name)) lines.push(fits(`use${name}`, declared, today, old));
  if (ONLY_WRITTEN.test(name) || IMPLEMENTED.has(name)) lines.push(fits(`implement${name}`, declared, old, today));
  if (kind === 'class') lines.push(`export const classOf${name}: Function = ${name};`);
  for (const [index, member] of statics.entries()) {
    const type = member.startsWith('static ')
      ? `{ ${asProperties([member.slice('static '.length)]).join(' ')} }`
      : `abstract new ${member.slice('constructor'.length, -1).replace(/^/, declared)} => ${today}`;
    lines.push(`export const static${name}${index}: ${type} = ${name};`);
  }
  return lines;
}

function check(declaration: Declaration, index: number): string[] {
  const { exported, kind, name, rest } = declaration;
  if (!exported) return [`${kind} ${name}${rest}`];
  if (kind === 'const') return [`export const value${name}${rest.slice(0, -1)} = ${name};`];
  if (kind === 'function') return [`export const call${index}: { ${rest} } = ${name};`];
  if (kind !== 'type') return checkObjectType(declaration);
  const { declared, passed } = typeParameters(rest);
  return [`type Old${name}${rest}`, fits(`write${name}`, declared, `Old${name}${passed}`, name + passed)];
}

/** The program for one entry point. `snapshots` holds the frozen declarations of each, by its specifier. */
export function programFor(specifier: string, snapshots: Record<string, string>): string {
  const declarations = parse(snapshots[specifier]);
  const known = new Set(declarations.filter(({ exported }) => !exported).map(({ name }) => name));
  const imports = [specifier, 'sinter', 'sinter/spi'].map((source) => {
    const names = new Set(parse(snapshots[source]).flatMap(({ exported, name }) => (exported ? name : [])));
    const wanted = [...names].filter((name) => !known.has(name));
    for (const name of wanted) known.add(name);
    return `import { ${wanted.join(', ')} } from '${source}';`;
  });
  return [FOREIGN, ...imports, ...declarations.flatMap(check)].join('\n');
}

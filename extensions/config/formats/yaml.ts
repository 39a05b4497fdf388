import { TextFile } from '../../files/text-file.js';
import { MAX_KEY_LENGTH, type Settings } from '../setting.js';
import { parseDocument, type Schema } from './yaml-syntax.js';
import { type Tree, TreeBuilder } from './yaml-tree.js';

const JSON_STRING_OR_COMMENT = /"[^"\n]*"?|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/g;

/** Reads YAML. Nested keys are joined with dots, and a list's items are also `key[0]`, `key[1]` and so on. */
export function parseYaml(file: TextFile): Settings {
  return parse(file, 'core');
}

/** Reads JSON, comments allowed, as the subset of YAML that it is: `JSON.parse` keeps neither `1.10` nor lines. */
export function parseJson({ name, text }: TextFile): Settings {
  // Tabs are plain white space in JSON, but not everywhere in YAML.
  const bare = withoutComments(text).replace(/^[ \t]+/gm, (indent) => ' '.repeat(indent.length));
  return parse(new TextFile(name, bare), 'json');
}

/** Puts blanks in place of comments, so that positions stay as they are. */
function withoutComments(json: string): string {
  // With escapes masked, strings match without backtracking, which would overflow on a long one.
  const masked = json.replace(/\\["\\]/g, '__');
  return masked.replace(JSON_STRING_OR_COMMENT, (match, offset: number) =>
    match.startsWith('"') ? json.slice(offset, offset + match.length) : match.replace(/[^\n]/g, ' '),
  );
}

function parse(file: TextFile, schema: Schema): Settings {
  const settings: Settings = new Map();

  const add = (key: string, { content, offset }: Tree): void => {
    if (key.length > MAX_KEY_LENGTH) {
      throw file.errorAt(offset, `the full key is longer than the limit of ${MAX_KEY_LENGTH} characters`);
    }
    const origin = `${file.name}:${file.placeOf(offset).line}`;
    if (typeof content === 'string') settings.set(key, { value: content, origin });
    else if (content instanceof Map) content.forEach((child, name) => add(`${key}.${name}`, child));
    else if (content !== null) {
      const items = content.map((item) => item.content).filter((item) => item !== null);
      if (items.every((item) => typeof item === 'string')) settings.set(key, { value: items, origin });
      content.forEach((item, index) => add(`${key}[${index}]`, item));
    }
  };

  const { content, offset } = new TreeBuilder(file).build(parseDocument(file, schema) ?? null);
  if (content instanceof Map) content.forEach((child, name) => add(name, child));
  else if (content !== null) throw file.errorAt(offset, 'expected keys with values ("key": value) at the top level');
  return settings;
}

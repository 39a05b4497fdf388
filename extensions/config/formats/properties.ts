import properties from 'dot-properties';
import { TextFile } from '../../files/text-file.js';
import type { Settings } from '../setting.js';

/** Reads a Java `.properties` file. Of two lines with one key, the later wins. */
export function parseProperties({ name, text }: TextFile): Settings {
  const file = new TextFile(name, withoutTrailingBlanks(text));
  const settings: Settings = new Map();
  for (const node of properties.parseLines(file.text, true)) {
    if (!(node instanceof properties.Pair)) continue;
    // The format does not count a no-break space, as pasted from a web page, as a blank.
    settings.set(node.key.trim(), { value: node.value, origin: `${name}:${file.placeOf(node.range[0]).line}` });
  }
  return settings;
}

/** The format keeps blanks at the end of a value, where nobody sees them. Only an escaped one is meant. */
function withoutTrailingBlanks(text: string): string {
  const trim = (line: string, index: number, lines: string[]): string => {
    const trimmed = line.trimEnd();
    // Above an indented line, a backslash and stray blanks are a continuation and not an escaped blank.
    const continues = /^[ \t]+\S/.test(lines[index + 1] ?? '');
    return endsInEscape(trimmed) && !continues ? line.slice(0, trimmed.length + 1) : trimmed;
  };
  return text.split('\n').map(trim).join('\n');
}

function endsInEscape(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

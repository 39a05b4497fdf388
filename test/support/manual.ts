import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked, type Token, type Tokens } from 'marked';
import { globSync } from 'tinyglobby';
import { root } from './packed.js';

/** A fenced block, such as "```ts legacy" or "```xml file=beans.xml". CONTRIBUTING.md explains the words. */
export interface Block {
  language: string;
  words: string[];
  file: string | undefined;
  text: string;
}

/** The project's Markdown files, relative to the root. */
export const pages = globSync(['*.md', '{docs,examples,benchmarks}/**/*.md'], {
  cwd: root,
  ignore: ['**/node_modules'],
}).sort();

/** All tokens of a page, nested ones too, in reading order. */
export function tokensOf(page: string): Token[] {
  const tokens: Token[] = [];
  void marked.walkTokens(marked.lexer(readFileSync(join(root, page), 'utf8')), (token) => void tokens.push(token));
  return tokens;
}

export function blocksOf(page: string): Block[] {
  return tokensOf(page)
    .filter((token): token is Tokens.Code => token.type === 'code')
    .map(({ lang = '', text }) => {
      const [language = '', ...words] = lang.split(/\s+/);
      return { language, words, file: words.find((word) => word.startsWith('file='))?.slice('file='.length), text };
    });
}

/** The text that a page shows for a file, so that a test uses the very settings that readers are given. */
export function fileShownIn(page: string, file: string): string {
  const block = blocksOf(page).find((candidate) => candidate.file === file);
  if (!block) throw new Error(`${page} has no block marked file=${file}`);
  return block.text;
}

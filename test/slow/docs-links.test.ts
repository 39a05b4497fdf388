import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Slugger from 'github-slugger';
import { test } from 'uvu';
import { pages, tokensOf } from '../support/manual.js';
import { root, specifiers } from '../support/packed.js';

function anchorsOf(page: string): string[] {
  const slugger = new Slugger();
  return tokensOf(page).flatMap((token) => (token.type === 'heading' ? slugger.slug(token.text) : []));
}

/** Links to other sites are left alone, so that CI needs no network for them. */
function localLinksOf(page: string) {
  return tokensOf(page)
    .flatMap((token): string[] => (token.type === 'link' || token.type === 'image' ? [token.href] : []))
    .filter((href) => !URL.canParse(href))
    .map((href) => {
      const [path, anchor] = href.split('#').map(decodeURIComponent);
      return { href, anchor, target: path ? join(dirname(page), path) : page };
    });
}

for (const page of pages) {
  test(`the links of ${page} lead somewhere`, () => {
    const broken = localLinksOf(page).filter(
      ({ target, anchor }) =>
        !existsSync(join(root, target)) || (anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor)),
    );
    assert.equal(broken.map(({ href }) => href).join(', '), '');
  });
}

test('the README links to every page of the manual', () => {
  const linked = localLinksOf('README.md').map(({ target }) => target);
  assert.deepEqual(
    pages.filter((page) => page.startsWith('docs/') && !linked.includes(page)),
    [],
  );
});

test('the README links each entry point to a page', () => {
  const linked = tokensOf('README.md').flatMap((token): string[] => (token.type === 'link' ? [token.text] : []));
  assert.deepEqual(
    specifiers.filter((specifier) => !linked.includes(`\`${specifier}\``)),
    [],
  );
});

test.run();

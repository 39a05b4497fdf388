import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readEntryPoints } from '../../scripts/public-api.js';

for (const { specifier, file, snapshot, undocumented, usingAny } of readEntryPoints()) {
  test(`${specifier} matches its snapshot`, () => {
    assert.fixture(
      snapshot,
      readFileSync(file, 'utf8'),
      'The API changed. If you meant that, run `npm run api:update`.',
    );
  });

  test(`each export of ${specifier} has a doc comment, and so has each public member`, () => {
    assert.equal(undocumented, []);
  });

  test(`no declaration of ${specifier} uses any`, () => {
    assert.equal(usingAny, []);
  });
}

test.run();

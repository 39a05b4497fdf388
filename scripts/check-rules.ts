// Fails unless the rules in docs/rules.md and the ids that start the titles of passing tests are the same set.
// It reads the titles that the last `npm test` left.
import { existsSync, readFileSync } from 'node:fs';

const titlesFile = 'node_modules/.cache/passed-tests.json';
if (!existsSync(titlesFile)) {
  console.error('No test results yet: run `npm test` first.');
  process.exit(1);
}

const ID = /[A-Z]{3,5}-\d\d\b/g;
const LEADING_IDS = new RegExp(`^(${ID.source}[ ,/]*)+`);

const titles: string[] = JSON.parse(readFileSync(titlesFile, 'utf8'));
const tested = new Set(titles.flatMap((title) => LEADING_IDS.exec(title)?.[0].match(ID) ?? []));
const listed = new Set(readFileSync('docs/rules.md', 'utf8').match(ID));

const faults = [
  ...[...listed].filter((id) => !tested.has(id)).map((id) => `${id} starts the title of no passing test`),
  ...[...tested].filter((id) => !listed.has(id)).map((id) => `${id} starts a test title but is not in docs/rules.md`),
];
console.log(faults.length > 0 ? faults.join('\n') : `Each of the ${listed.size} rules has a passing test.`);
process.exitCode = faults.length > 0 ? 1 : 0;

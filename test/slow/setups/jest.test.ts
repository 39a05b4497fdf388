import assert from 'node:assert/strict';
import { test } from 'uvu';
import { documented, installSetup } from '../../support/setups.js';

const project = await installSetup('test/slow/setups/jest', 'shop.ts', 'spies.ts');
project.write({ 'jest.config.cjs': documented('jest.config.cjs') });

async function assertPasses(...args: string[]) {
  const report = JSON.parse(await project.succeed(project.bin('jest'), ['--json', '--runInBand', ...args]));
  assert.ok(report.numPassedTests > 0);
  assert.equal(report.numPassedTests, report.numTotalTests);
}

test('Jest with the ts-jest preset and nothing else', () => assertPasses());

test("Jest with the manual's tsconfig.json", () => {
  project.write({ 'tsconfig.json': documented('tsconfig.json') });
  return assertPasses('till');
});

test('Jest with legacy decorators and their metadata', () => {
  const compilerOptions = {
    module: 'commonjs',
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  project.write({ 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  return assertPasses('till');
});

test.run();

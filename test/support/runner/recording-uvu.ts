// Stands in for 'uvu' under test/run.ts. uvu says nothing of a test that was registered and never run,
// so this notes each test at registration and again when it ends.
import { writeFileSync } from 'node:fs';
import * as uvu from 'uvu';
import type { TestRecord } from './run-file.js';

const records: TestRecord[] = [];
let wantedToGenerate = false;
process.on('exit', () =>
  writeFileSync(process.env.TEST_RECORDS!, JSON.stringify({ tests: records, wantedToGenerate })),
);

// Sinter learns that it may not generate code by catching an error and asking whether that is an EvalError.
Object.defineProperty(EvalError, Symbol.hasInstance, {
  value(error: unknown) {
    const isRefusal = Function.prototype[Symbol.hasInstance].call(this, error);
    wantedToGenerate ||= isRefusal;
    return isRefusal;
  },
});

function recording<T>(original: uvu.Test<T>): uvu.Test<T> {
  const register = (title: string, handler: uvu.Callback<T>) => {
    const record: TestRecord = { title, state: 'never run' };
    records.push(record);
    original(title, async (context) => {
      record.state = 'failed';
      await handler(context);
      record.state = 'passed';
    });
  };
  // uvu drops what a `before` hook throws.
  const before = (hook: uvu.Callback<T>) =>
    original.before(async (context) => {
      try {
        await hook(context);
      } catch (error) {
        console.error(error);
        throw error;
      }
    });
  return Object.assign(register, original, {
    before: Object.assign(before, { each: original.before.each }),
    skip: (title = '') => void records.push({ title, state: 'skipped' }),
  });
}

export const test = recording(uvu.test);
export const suite = <T>(name?: string, context?: T) => recording(uvu.suite(name, context));

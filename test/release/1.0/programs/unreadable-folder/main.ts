// A scanned folder that holds, beside its beans, a folder that the process may not read.
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { annotate, Bootstrap, Named } from 'sinter';

// The scanned file imports nothing, since the project may be closed to the user that the program becomes.
Object.assign(globalThis, { Greeter: annotate(class {}, [Named('greeter')]) });
const source = 'export const { Greeter } = globalThis;';

async function scan(lock: boolean): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'beans-'));
  writeFileSync(join(folder, 'greeter.mjs'), source);
  mkdirSync(join(folder, 'data'), lock ? 0 : 0o700);
  try {
    await using container = await new Bootstrap().scan(folder).initialize();
    console.log(container.beanManager.getBeansByName('greeter').length);
  } finally {
    chmodSync(join(folder, 'data'), 0o700);
    rmSync(folder, { recursive: true });
  }
}

// Root reads every folder, so the program gives that up once a first scan has loaded what scanning needs.
await scan(false);
if (process.getuid?.() === 0) process.setuid!(65534);
await scan(true);

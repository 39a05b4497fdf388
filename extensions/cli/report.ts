import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { renderReport } from 'sinter/probe';
import type { Command } from './command.js';
import { UsageError, wrongCall } from './usage.js';

export const report: Command = {
  operands: [],
  options: ['out'],
  async run({ module, options: { out = 'sinter-report.html' }, inspect }) {
    if (resolve(out) === resolve(module)) throw wrongCall(`--out would overwrite the module ${module}`);
    const page = renderReport(await inspect(), { title: basename(module) });
    try {
      await mkdir(dirname(out), { recursive: true });
      await writeFile(out, page);
    } catch (error) {
      throw new UsageError(`Could not write ${out}: ${(error as Error).message}`);
    }
    return `Wrote ${out}`;
  },
};

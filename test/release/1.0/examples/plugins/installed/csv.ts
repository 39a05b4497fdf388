import { Implements } from 'sinter';
import { Plugin } from '../host.js';

@Implements(Plugin)
export class Csv implements Plugin {
  readonly format = 'csv';

  render(rows: readonly string[]): string {
    return rows.join(',');
  }
}

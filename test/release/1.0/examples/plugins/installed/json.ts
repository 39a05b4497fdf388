import { Implements } from 'sinter';
import { Plugin } from '../host.js';

@Implements(Plugin)
export class Json implements Plugin {
  readonly format = 'json';

  render(rows: readonly string[]): string {
    return JSON.stringify(rows);
  }
}

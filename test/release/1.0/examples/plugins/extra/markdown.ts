import { Implements, Inject, Observes, Singleton } from 'sinter';
import { Plugin, ReportRequested, Settings } from '../host.js';

@Singleton()
@Implements(Plugin)
@Inject(Settings)
export class Markdown implements Plugin {
  readonly format = 'markdown';

  constructor(private readonly settings: Settings) {}

  render(rows: readonly string[]): string {
    return rows.map((row) => `${this.settings.bullet} ${row}`).join('\n');
  }

  @Observes(ReportRequested)
  requested(report: ReportRequested): void {
    console.log(`markdown heard of the report "${report.title}"`);
  }
}

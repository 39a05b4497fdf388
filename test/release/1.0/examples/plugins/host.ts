import { all, Inject, Singleton, token } from 'sinter';

/** What the host asks of a plugin. */
export interface Plugin {
  readonly format: string;
  render(rows: readonly string[]): string;
}
export const Plugin = token<Plugin>('Plugin');

export class ReportRequested {
  constructor(readonly title: string) {}
}

@Singleton()
export class Settings {
  readonly bullet = '-';
}

/** Knows the plugins that were there at boot, without naming one. */
@Inject(all(Plugin))
export class FormatMenu {
  constructor(readonly plugins: Plugin[]) {}
}

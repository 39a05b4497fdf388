// Writes a trading company's back end of about 1,000 beans: 20 folders in 4 modules, with hubs, events and settings.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Bootstrap } from 'sinter';
import { Project, root } from '../../support/packed.js';

/** The folders of each module. A folder injects only from those before it, and events go the other way. */
const MODULES = {
  foundation: ['identity', 'accounts', 'documents', 'notifications'],
  goods: ['catalogue', 'pricing', 'suppliers', 'inventory', 'warehouse'],
  sales: ['customers', 'promotions', 'carts', 'orders', 'payments', 'shipping'],
  office: ['billing', 'returns', 'support', 'reporting'],
};
const SUBJECTS = ['', 'Draft', 'History', 'Import', 'Rule', 'Schedule', 'CrossBorderReconciliationAdjustment'];
const FOLDERS = Object.values(MODULES).flat();

export const SECRET = 'hunter2';
const CORE = `import * as s from 'sinter';
import { ConfigProperty } from 'sinter/config';
export const Database = s.token('Database');
export const Clock = s.token('Clock');
export class Connections {
  database() { return {}; }
  clock() { return Date; }
}
s.annotate(Connections, [s.Inject(s.dep(String, ConfigProperty({ name: 'db.password' })))], {
  database: [s.Produces(Database), s.Singleton()],
  clock: [s.Produces(Clock)],
});
export class Metrics {}
s.annotate(Metrics, [s.Singleton()]);
`;
const FAULTS = `import * as s from 'sinter';
import { OrdersService } from '../orders/orders.js';
const TaxTable = s.token('TaxTable');
export class DomesticTax {}
export class ExportTax {}
for (const type of [DomesticTax, ExportTax]) s.annotate(type, [s.Implements(TaxTable)]);
export class InvoiceTotals {}
s.annotate(InvoiceTotals, [s.Inject(TaxTable, OrdersService)]);
export class Dunning {}
s.annotate(Dunning, [s.Inject(s.token('Ledger'), InvoiceTotals)]);
`;

const capital = (word: string) => word[0]!.toUpperCase() + word.slice(1);
const fileOf = (folder: string, subject: string) => `${subject.toLowerCase() || folder}.js`;

/** One subject of one folder, from its repository up to its controller. */
function sourceOf(folder: string, subject: string, pick: (below: number) => number): string {
  const [name, position] = [capital(folder) + subject, FOLDERS.indexOf(folder)];
  const imports = new Set<string>();
  const from = (other: string, otherSubject: string, role: string) => {
    const imported = capital(other) + otherSubject + role;
    imports.add(`import { ${imported} } from '../${other}/${fileOf(other, otherSubject)}';`);
    return imported;
  };
  const earlier = (role: string) =>
    position === 0 ? [] : [from(FOLDERS[Math.max(position - 1 - pick(3) * pick(4), 0)]!, SUBJECTS[pick(3)]!, role)];
  const bean = (role: string, scope: string, needs: string[], members = '', body = '') =>
    `export class ${name}${role} {${body}}\ns.annotate(${name}${role}, [s.${scope}(), s.Inject(${needs.join(', ')})], {${members}});`;
  const setting = `s.dep(Number, ConfigProperty({ name: '${folder}.${subject ? 'page-size' : 'timeout'}', defaultValue: '50' }))`;
  const heard = pick(2) === 0 && position > 0 ? earlier('Changed')[0] : `${name}Changed`;
  const beans = [
    `export class ${name}Changed {}`,
    bean('Repository', 'Singleton', ['Database', 'Logger']),
    bean('Mapper', 'Dependent', []),
    bean('Validator', 'Dependent', ['Clock', setting]),
    bean('Service', 'ApplicationScoped', [
      `${name}Repository, ${name}Validator, Logger, s.Emitter.of(${name}Changed)`,
      ...(subject ? [from(folder, '', 'Service')] : []),
      ...earlier('Service'),
    ]),
    bean('Controller', 'RequestScoped', [`${name}Service, ${name}Mapper, Logger, Metrics`]),
    bean('Listener', 'Singleton', [`${name}Repository`], `changed: [s.Observes(${heard})]`, ' changed() {} '),
    `export const ${name}Client = s.token('${name}Client');`,
    ...(subject.length % 2 === 0
      ? [bean('Clients', 'Dependent', ['Logger'], `client: [s.Produces(${name}Client)]`, ' client() { return {}; } ')]
      : [bean('Job', 'Singleton', [`${name}Service, Clock, Logger`])]),
  ];
  return `import * as s from 'sinter';
import { ConfigProperty } from 'sinter/config';
import { Logger } from 'sinter/logging';
import { Clock, Database, Metrics } from '../core/core.js';
${[...imports, ...beans].join('\n')}
`;
}

function mainOf(): string {
  const files = (folder: string) => SUBJECTS.map((subject) => `await import('./${folder}/${fileOf(folder, subject)}')`);
  const modules = Object.entries(MODULES).map(
    ([name, folders]) => `const ${name}Files = [${folders.flatMap(files).join(', ')}];
const ${name} = (bootstrap) => bootstrap.modules(...${name}Files);`,
  );
  return `import { fileURLToPath } from 'node:url';
import { Bootstrap } from 'sinter';
import { config } from 'sinter/config';
import { logging } from 'sinter/logging';
import { defineExtension } from 'sinter/spi';
import * as core from './core/core.js';
import * as faults from './billing/faults.js';
${modules.join('\n')}
const audit = defineExtension('audit', () => {});
const files = [fileURLToPath(new URL('../app.yaml', import.meta.url))];
const env = { DB_PASSWORD: '${SECRET}', ORDERS_TIMEOUT: '987654', EDITOR: '${SECRET}' };
export const sound = () =>
  new Bootstrap().use(${Object.keys(MODULES).join(', ')}).modules(core).extensions(config({ files, env }), logging(), audit);
export const broken = () => sound().modules(faults);
`;
}

/** The same application each time. `broken` adds an ambiguous and an unsatisfied point in `billing`. */
export async function bigApp(project = new Project()): Promise<Record<'sound' | 'broken', () => Bootstrap>> {
  let seed = 1;
  const pick = (below: number) => (seed = (seed * 48_271) % 2_147_483_647) % below;
  for (const folder of FOLDERS) {
    for (const subject of SUBJECTS) {
      project.write({ [`src/${folder}/${fileOf(folder, subject)}`]: sourceOf(folder, subject, pick) });
    }
  }
  project.write({
    'src/core/core.js': CORE,
    'src/billing/faults.js': FAULTS,
    'src/main.js': mainOf(),
    'app.yaml': `billing:\n  timeout: 987654\n  api-key: ${SECRET}\n`,
  });
  mkdirSync(join(project.dir, 'node_modules'));
  symlinkSync(root, join(project.dir, 'node_modules/sinter'), 'junction');
  return import(pathToFileURL(join(project.dir, 'src/main.js')).href);
}

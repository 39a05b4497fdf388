// One class becomes two beans, each with its own settings and data source. See beans.xml.
import { Bootstrap, Inject, qualifier, Singleton } from 'sinter';
import { xmlBeans } from 'sinter/xml';

const Sales = qualifier('Sales');

class Table {
  name = '';
}

@Singleton()
class Report {
  filename = '';
  copies = 1;
  @Inject(Table) datasource!: Table;
}

await using container = await new Bootstrap()
  .beanClasses(Report)
  .extensions(
    xmlBeans({ files: [new URL('beans.xml', import.meta.url)], packages: { reports: { Report, Sales, Table } } }),
  )
  .initialize();

for (const { filename, copies, datasource } of container.select(Report)) {
  console.log(`${filename}: ${copies} from ${datasource.name}`);
}

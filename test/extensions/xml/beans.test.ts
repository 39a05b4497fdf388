import assert from 'node:assert/strict';
import {
  all,
  Any,
  ApplicationScoped,
  Bootstrap,
  Emitter,
  Implements,
  Inject,
  Instance,
  Named,
  Observes,
  optional,
  PostConstruct,
  PreDestroy,
  qualifier,
  Singleton,
  token,
  Vetoed,
} from 'sinter';
import * as configuration from 'sinter/config';
import { xmlBeans } from 'sinter/xml';
import { test } from 'uvu';
import { file, refuses } from '../config/support.js';
import { boot } from './support.js';

const Datasource = token('Datasource');
const SalesQualifier = qualifier('SalesQualifier');
@Implements(Datasource)
@SalesQualifier()
class SalesDatasource {}
@Implements(Datasource)
class BillingDatasource {}
@Singleton()
class Report {
  filename;
  @Inject(Datasource) datasource;
}
const reports = { Report, Datasource, SalesQualifier, BillingDatasource };
const withReports = () => new Bootstrap().beanClasses(Report, SalesDatasource, BillingDatasource);

test('modifies merges with the class, replaces ignores it, and both suppress the original', async () => {
  const body = `
    <a:Report><s:modifies/><a:filename>sales.jrxml</a:filename><a:datasource><a:SalesQualifier/></a:datasource></a:Report>
    <a:Report filename="billing.jrxml"><s:replaces/>
      <a:datasource><s:Inject/><s:Exact>app.BillingDatasource</s:Exact></a:datasource></a:Report>`;
  await using container = await boot(body, reports, withReports());
  const found = [...container.select(Report)].map(({ filename, datasource }) => [filename, datasource.constructor]);
  assert.deepEqual(found, [
    ['sales.jrxml', SalesDatasource],
    ['billing.jrxml', BillingDatasource],
  ]);
  assert.deepEqual(
    container.beanManager.getBeans(Report).map(({ scope }) => scope.name),
    ['Singleton', 'Dependent'],
  );
});

test("a plain element adds a bean beside the original, and its scope hides the class's", async () => {
  await using container = await boot(
    '<a:Report filename="x"><s:Named>extra</s:Named><s:Dependent/></a:Report>',
    reports,
    withReports(),
  );
  assert.equal(container.beanManager.getBeans(Report).length, 2);
  const extra = container.get(Report, Named('extra'));
  assert.deepEqual([extra.filename, extra.datasource.constructor], ['x', BillingDatasource]);
  assert.notEqual(container.get(Report, Named('extra')), extra);
});

test('a namespace searches its packages in order, and other extensions see the beans', async () => {
  @Vetoed()
  class First {
    port;
  }
  class Second {}
  class Off {}
  const text = `<beans xmlns="urn:sinter" xmlns:p="urn:sinter:a:b.c:config">
    <p:Same><p:port><Exact>Number</Exact><p:ConfigProperty name="port" defaultValue="80"/></p:port></p:Same>
    <p:Second/><p:Off><p:IfProfile>dev</p:IfProfile></p:Off></beans>`;
  const packages = { a: { Same: First }, 'b.c': { Same: Second, Second, Off }, config: configuration };
  await using container = await new Bootstrap()
    .extensions(xmlBeans({ files: [file('a.xml', text)], packages }), configuration.config({ env: {} }))
    .initialize();
  assert.deepEqual(
    [container.get(First).port, container.get(Second).constructor, container.select(Off).isUnsatisfied()],
    [80, Second, true],
  );
});

test('text takes the type of the initial value, before post-construct, afresh for each instance', async () => {
  class Robot {
    speed = 0;
    armed = false;
    code = '';
    unknown;
    big = 0n;
    one = [];
    none = ['x'];
    sizes = [0];
    tags = new Set();
    several;
    table;
    limits = new Map([[0, 0]]);
    options = { retries: 0, name: '' };
    ports = { http: 80 };
    seen;
    @PostConstruct() start() {
      this.seen = this.speed;
    }
  }
  const body = `<a:Robot speed="1.5" armed="Yes" code="007" unknown="1.10" big="12">
    <a:one><s:value>a</s:value></a:one><a:none/>
    <a:sizes><s:value>1</s:value><s:value>2</s:value></a:sizes>
    <a:tags><s:value>a</s:value><s:value>b</s:value></a:tags>
    <several><s:value type="Number">1</s:value><s:list><s:value>2</s:value></s:list></several>
    <a:table><s:entry><s:key>k</s:key><s:value>v</s:value></s:entry></a:table>
    <a:limits><s:entry key="1" value="2"/></a:limits>
    <a:options><s:entry key="retries" value="3"/><s:entry key="name" value="4"/></a:options>
    <a:ports><s:entry key="https" value="443"/></a:ports></a:Robot>`;
  await using container = await boot(body, { Robot });
  assert.deepEqual(Object.assign({}, container.get(Robot)), {
    speed: 1.5,
    armed: true,
    code: '007',
    unknown: '1.10',
    big: 12n,
    one: ['a'],
    none: [],
    sizes: [1, 2],
    tags: new Set(['a', 'b']),
    several: [1, ['2']],
    table: new Map([['k', 'v']]),
    limits: new Map([[1, 2]]),
    options: { retries: 3, name: '4' },
    ports: { https: 443 },
    seen: 1.5,
  });
  assert.notEqual(container.get(Robot).sizes, container.get(Robot).sizes);
});

test('a value takes the place of an injection, in a #private field too', async () => {
  @ApplicationScoped()
  class Server {
    @Inject(Number) @Named('port') port;
    @Inject(Boolean) #secure;
    get secure() {
      return this.#secure;
    }
  }
  await using container = await boot('<a:Server port="80" secure="on"/>', { Server });
  assert.deepEqual([container.get(Server).port, container.get(Server).secure], [80, true]);
});

test('annotations take text, typed values or members', async () => {
  const [Sport, Level, Widget] = ['Sport', 'Level', 'Widget'].map((name) => qualifier(name));
  class Game {}
  class Backup {}
  const body = `<a:Game><a:Sport value="hockey"/><a:Level><s:value type="Number">3</s:value></a:Level>
      <a:Widget kind="a"><a:sizes><s:value>s</s:value><s:value>m</s:value></a:sizes></a:Widget>
      <s:Implements>app.Datasource</s:Implements></a:Game>
    <a:Backup><s:Implements>app.Datasource</s:Implements><s:Alternative/><s:Priority>5</s:Priority></a:Backup>`;
  await using container = await boot(body, { Game, Backup, Sport, Level, Widget, Datasource });
  assert.ok(
    container.get(Datasource, Sport('hockey'), Level(3), Widget({ kind: 'a', sizes: ['s', 'm'] })) instanceof Game,
  );
  assert.ok(container.get(Datasource, Any) instanceof Backup);
});

test('parameters describe constructors, initializers, producers and observers', async () => {
  const heard = [];
  const Title = token('Title');
  class Ping {}
  class Plain {
    args;
    constructor(source, name, size) {
      this.args = [source.constructor, name, size];
    }
    init(source) {
      this.args.push(source.constructor);
    }
    title(suffix) {
      return this.args[1] + suffix;
    }
    hear(ping, word) {
      heard.push([ping.constructor, word]);
    }
    opened() {
      heard.push('opened');
    }
  }
  const body = `<a:Plain><s:parameters><a:Datasource><a:SalesQualifier/></a:Datasource><s:value>n</s:value><s:value type="Number">2</s:value></s:parameters>
    <a:init><s:Inject/><s:parameters><a:Datasource/></s:parameters></a:init>
    <a:title><s:Produces>app.Title</s:Produces><s:parameters><s:value>!</s:value></s:parameters></a:title>
    <a:opened><s:Observes>ScopeEvent</s:Observes><s:Initialized>ApplicationScoped</s:Initialized></a:opened>
    <a:hear><s:Observes reception="always">app.Ping</s:Observes><s:parameters><s:value>w</s:value></s:parameters></a:hear></a:Plain>`;
  await using container = await boot(body, { ...reports, Plain, Title, Ping }, withReports());
  container.emitter().fire(new Ping());
  assert.deepEqual(container.get(Plain).args, [SalesDatasource, 'n', 2, BillingDatasource]);
  assert.deepEqual([container.get(Title), heard], ['n!', ['opened', [Ping, 'w']]]);
});

test("under replaces a bare annotation brings back the class's own, and other roles are gone", async () => {
  const heard = [];
  @Inject(Datasource)
  class Job {
    @Inject(Datasource) kept;
    @Inject(Datasource) dropped;
    constructor(readonly source) {}
    @Observes(String) hear(word) {
      heard.push(word);
    }
  }
  await using container = await boot(
    '<a:Job><s:replaces/><s:Inject/><a:kept><s:Inject/></a:kept></a:Job>',
    { Job },
    withReports(),
  );
  const { source, kept, dropped } = container.get(Job);
  container.emitter(String).fire('x');
  assert.deepEqual(
    [source.constructor, kept.constructor, dropped, heard],
    [BillingDatasource, BillingDatasource, undefined, []],
  );
  await refuses(boot('<a:Job><s:replaces/></a:Job>', { Job }), /constructor parameters of Job undescribed/);
});

test('a parameter value is converted to the type that the class injects there', async () => {
  @Inject(Number)
  class Pool {
    constructor(readonly size) {}
  }
  await using container = await boot('<a:Pool><s:parameters><s:value>4</s:value></s:parameters></a:Pool>', { Pool });
  assert.equal(container.get(Pool).size, 4);
});

test('Exact keeps a dependency optional, plural or lazy', async () => {
  class Absent {}
  class Holder {
    @Inject(optional(Datasource)) a;
    @Inject(all(Datasource)) b;
    @Inject(Instance.of(Datasource)) c;
    @Inject(Emitter.of(Datasource)) d;
  }
  const fields = ['a', 'b', 'c', 'd'].map((name) => `<a:${name}><s:Exact>app.Absent</s:Exact></a:${name}>`).join('');
  await using container = await boot(`<a:Holder>${fields}</a:Holder>`, { Holder, Absent }, withReports());
  const { a, b, c, d } = container.get(Holder);
  assert.deepEqual([a, b, c.isUnsatisfied(), d.fire(new Absent())], [undefined, [], true, 0]);
});

test('inline beans are injected, hidden from others and destroyed with their owner', async () => {
  const destroyed = [];
  class Sword {
    name = '';
    @Inject(Datasource) source;
    @PreDestroy() drop() {
      destroyed.push(this.name);
    }
  }
  @Singleton()
  class Knight {
    main;
    spares = [];
    seen;
    constructor(readonly first) {}
    @Inject() ready() {
      this.seen = this.main.name;
    }
  }
  const body = `<a:Knight><s:parameters><s:value><a:Sword name="a"/></s:value></s:parameters>
    <a:main><s:value><a:Sword name="b"/></s:value></a:main><a:spares><a:Sword name="c"/></a:spares></a:Knight>`;
  await using container = await boot(body, { Knight, Sword }, withReports());
  const knight = container.get(Knight);
  assert.deepEqual([knight.first.name, knight.seen, knight.spares.map(({ name }) => name)], ['a', 'b', ['c']]);
  assert.ok(knight.main.source instanceof BillingDatasource);
  assert.deepEqual(Object.getOwnPropertySymbols(knight), []);
  assert.ok(container.select(Sword, Any).isUnsatisfied());
  await container.close();
  assert.deepEqual(
    destroyed.toSorted((a, b) => a.localeCompare(b)),
    ['a', 'b', 'c'],
  );
});

test('a plain field is checked at first creation, with its place and the nearest name', async () => {
  class Printer {
    copies = 1;
    since = new Date();
    get model() {
      return '';
    }
  }
  const faults = [
    ['<a:copeis>1</a:copeis>', /beans\.xml:2:12: there is no field Printer.copeis; did you mean "copies"\?/],
    ['<a:copies>hunter2</a:copies>', /:2:12: the value of Printer.copies is not a number; [^2]*$/],
    ['<a:copies>1,5</a:copies>', /ambiguous/],
    ['<a:copies><s:list/></a:copies>', /cannot take a list/],
    ['<a:copies><s:entry key="a" value="b"/></a:copies>', /cannot take entries/],
    ['<a:since>today</a:since>', /initial value is of type Date/],
    ['<a:model>x</a:model>', /read-only/],
  ];
  for (const [field, message] of faults) {
    await using container = await boot(`<a:Printer>${field}</a:Printer>`, { Printer });
    assert.throws(() => container.get(Printer), { code: 'FILE', message });
  }
});

test('one boot reports every fault, with file, line, column and the nearest name', async () => {
  class Box {
    @Inject(optional(Number)) size;
    open() {}
  }
  const inBox = (text) => `<a:Box>${text}</a:Box>`;
  const inField = (text) => inBox(`<a:field>${text}</a:field>`);
  const faults = [
    ['  <a:Reprot/>', /beans\.xml:2:3: .*"Reprot"; did you mean "Report"\?/],
    [inBox('<s:modifys/>'), /beans\.xml:3:8: .*did you mean "modifies"/],
    [inBox('<a:SalesQualifer/>'), /did you mean "SalesQualifier"/],
    [inBox('<a:Singleton/>'), /built-in one is in urn:sinter/],
    ['<x:Box xmlns:x="urn:sinter:apps"/>', /no package "apps"; did you mean "app"/],
    ['<x:Box xmlns:x="urn:java:app"/>', /neither urn:sinter nor/],
    ['<Box/>', /has no namespace/],
    ['<a:Datasource/>', /cannot be a bean/],
    ['<a:SalesQualifier/>', /is an annotation, but a class/],
    [inBox('<a:Report/>'), /is a type, but an annotation/],
    [inBox('hunter2'), /stray text/],
    [inBox('<s:value/>'), /cannot stand here/],
    [inBox('<s:modifies/><s:replaces/>'), /keep one of/],
    [inBox('<s:Singleton>hunter2</s:Singleton>'), /takes no value/],
    [inBox('<s:Named vaule="x"/>'), /no attribute "vaule"; did you mean "value"/],
    [inBox('<s:Named><s:value/></s:Named>'), /takes text, not elements/],
    [inBox('<a:SalesQualifier a="b">c</a:SalesQualifier>'), /a value or members/],
    ['<a:Box size="hunter2"/>', /Box.size is not a number/],
    ['<a:Box open="x"/>', /Box.open is a method/],
    ['<a:Box a="1"><a:a>2</a:a></a:Box>', /set twice/],
    [inField('<s:Inject/>'), /add <Exact>/],
    [inField('<s:Inject/>hunter2'), /both injected and given a value/],
    [inField('<a:SalesQualifier/>'), /neither injected nor produced/],
    [inField('<s:Exact>Report</s:Exact>'), /with its package: "app.Report"/],
    [inField('<s:Exact>app.Reprot</s:Exact>'), /did you mean "app.Report"/],
    [inField('<s:value type="app.Report">x</s:value>'), /"type" converts text/],
    [inField('<s:entry key="a"/>'), /has no value/],
    [inField('<s:entry key="a" value="b"><s:value/></s:entry>'), /one key and one value/],
    [inField('<s:entry key="a" value="b"/><s:value/>'), /among entries/],
  ];
  await refuses(
    boot(faults.map(([body]) => body).join('\n'), { ...reports, Box }),
    ...faults.map(([, pattern]) => pattern),
  );
});

test('values in place of all() are an array of its type, however many there are', async () => {
  @Inject(all(Number))
  class Ports {
    @Inject(all(Number)) none;
    @Inject(all(Number)) one;
    @Inject(all(Number)) two;
    constructor(readonly given) {}
  }
  await using container = await boot(
    `<a:Ports none="" one="1">
      <a:two><s:value>1</s:value><s:value>2</s:value></a:two>
      <s:parameters><s:value>3</s:value></s:parameters>
    </a:Ports>`,
    { Ports },
  );
  const { none, one, two, given } = container.get(Ports);
  assert.deepEqual([none, one, two, given], [[], [1], [1, 2], [3]]);
});

test('what stands inside modifies, replaces or Exact is refused, not ignored', async () => {
  class Lamp {
    watts = 1;
  }
  const faults = [
    ['<a:Lamp><s:modifies><a:watts>2</a:watts></s:modifies></a:Lamp>', /<modifies> takes no elements/],
    ['<a:Lamp><s:replaces watts="2"/></a:Lamp>', /<replaces> takes no attribute "watts"/],
    ['<a:Lamp><s:modifies>false</s:modifies></a:Lamp>', /<modifies> holds stray text/],
    ['<a:Lamp><a:watts><s:Exact>Number<s:Any/></s:Exact></a:watts></a:Lamp>', /<Exact> takes no elements/],
    ['<a:Lamp><a:watts><s:Exact type="Number"/></a:watts></a:Lamp>', /<Exact> takes no attribute "type"/],
  ];
  await refuses(boot(faults.map(([body]) => body).join('\n'), { Lamp }), ...faults.map(([, pattern]) => pattern));
});

test.run();

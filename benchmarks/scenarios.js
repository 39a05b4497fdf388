// Every row of the benchmark: what is measured, and for whom.

/**
 * @typedef {object} Scenario
 * @property {string} id
 * @property {string} title
 * @property {string} subject `file.export` under subjects/
 * @property {string} meter one of the meters in harness/worker.js
 * @property {object} [options] passed to the subject, together with the contender's own
 * @property {string[]} [flags] for Node
 * @property {{ name: string, peer?: boolean, styles?: string[], options?: object }[]} contenders
 * Sinter comes first. One with several styles runs in each, and its fastest counts.
 * @property {string} [rival] a peer that runs in every round, however far behind it is
 * @property {number} [rounds] fewer than nine, where a process takes long or the figure does not vary
 */

const entry = (name, contender, ...styles) => ({ name, styles, options: { contender } });
const peer = (name, file, styles = ['classes', 'factories']) => ({
  ...entry(name, `peers/${file}`, ...styles),
  peer: true,
});

const sinter = entry('Sinter', 'subjects/sinter');
const byHand = entry('by hand', 'subjects/by-hand');
const generating = peer('InversifyJS JIT', 'inversify', ['classes, jitless: false', 'factories, jitless: false']);
const typedInject = peer('typed-inject', 'typed-inject');
const inferdi = peer('InferDI', 'inferdi');
const inversify = peer('InversifyJS', 'inversify');
const tsyringe = peer('tsyringe', 'tsyringe');
const peers = [inferdi, inversify, generating, tsyringe, peer('Awilix', 'awilix'), typedInject, peer('NestJS', 'nest')];
const without = (...absent) => peers.filter((contender) => !absent.includes(contender));

/** InferDI can close a scope with `using` as well as with `await using`. */
const scopedInferdi = { ...inferdi, styles: inferdi.styles.flatMap((style) => [style, `${style}, using`]) };

const steady = (id, title, subject, rest) => ({ id, title, subject, meter: 'steady', ...rest });

const lookups = [
  ['singleton', 'singleton, 16 keys in turn'],
  ['transient', 'transient leaf, 16 classes in turn'],
  ['mixed', '3 transients over 5 singletons'],
  ['tree', 'tree of 40 transients'],
].map(([shape, title]) =>
  steady(shape, title, 'containers.lookup', { options: { shape }, contenders: [sinter, byHand, ...peers] }),
);

const request = steady('request', 'open a request, use 3 beans, close', 'containers.request', {
  contenders: [sinter, byHand, scopedInferdi, ...without(inferdi)],
  rival: 'InferDI',
});

/** Only the fastest peers run again. None of them generates code here, so the flag changes nothing for them. */
const withoutCodeGeneration = [...lookups, request].map((scenario) => ({
  ...scenario,
  id: `no-codegen-${scenario.id}`,
  title: `${scenario.title}, code generation forbidden`,
  flags: ['--disallow-code-generation-from-strings'],
  contenders: scenario === request ? [sinter, scopedInferdi] : [sinter, inferdi, inversify],
  rounds: 5,
}));

const booting = (id, title, subject, size, rest) => ({
  id,
  title,
  subject: `containers.${subject}`,
  meter: 'cold',
  options: { size },
  // A singleton is made once, so the mode in which InversifyJS generates code adds nothing to a boot.
  contenders: [sinter, ...without(generating)],
  rival: 'tsyringe',
  ...rest,
});

const inStyle = (style) => entry('Sinter', 'subjects/sinter', style);
const plain = (name) => ({ ...sinter, name });
const withOptions = (contender, options) => ({ ...contender, options: { ...contender.options, ...options } });

const lookupVariant = (id, title, style, shape) =>
  steady(id, title, 'containers.lookup', { options: { shape }, contenders: [inStyle(style), plain('plain lookup')] });

const scaling = (id, title, meter, rounds) =>
  booting(id, title, 'boot', 100_000, {
    meter,
    rounds,
    contenders: [sinter, withOptions(plain('10,000 beans'), { size: 10_000 })],
  });

/** The rows that all containers run, which the chart shows. */
export const headline = [
  ...lookups,
  request,
  booting('start', 'cold start of 200 beans, with the import', 'start', 200),
  booting('reboot', 'further boot of 200 beans in a warm process', 'reboot', 200, { meter: 'steady' }),
  booting('boot-1k', 'cold boot of 1,000 beans', 'boot', 1000),
];

/** @type {Scenario[]} */
export const scenarios = [
  ...headline,
  booting('boot-10k', 'cold boot of 10,000 beans', 'boot', 10_000, {
    // typed-inject looks a key up by recursion through one injector per bean, which overflows the stack at this size.
    contenders: [sinter, ...without(generating, typedInject)],
    rounds: 5,
  }),
  booting('boot-members', 'cold boot of 1,000 beans with fields, hooks and observers', 'boot', 1000, {
    contenders: [
      withOptions(inStyle('members'), { shape: 'members' }),
      plain('plain boot'),
      // It has no events, so it injects the fields and runs the hooks only.
      withOptions({ ...inversify, styles: ['classes'] }, { shape: 'members' }),
    ],
  }),
  booting('boot-observed', 'boot of 10,000 beans, each type and bean observed', 'boot', 10_000, {
    contenders: [inStyle('observed'), plain('plain boot')],
    rounds: 5,
  }),
  booting('import', 'import of the library', 'start', 20, {
    options: { size: 20, importOnly: true },
    contenders: [sinter, ...[inferdi, tsyringe].map((contender) => ({ ...contender, styles: ['classes'] }))],
  }),
  steady('fire', 'fire to 5 observers', 'events.fire', {
    contenders: [entry('Sinter', 'sinter'), { ...entry('eventemitter3', 'eventemitter3'), peer: true }],
  }),
  steady('fire-async', 'fireAsync to 5 async observers', 'events.fire', {
    options: { async: true },
    contenders: [
      entry('Sinter', 'sinter'),
      entry('await loop', 'loop'),
      { ...entry('Emittery', 'emittery', 'emitSerial', 'emit'), peer: true },
    ],
  }),
  steady('fire-async-request', 'fireAsync beside a request bean that no observer uses', 'events.fire', {
    options: { async: true },
    contenders: [entry('Sinter', 'sinter', 'with a request bean'), entry('no request bean', 'sinter')],
  }),
  steady('proxy', 'call through a client proxy', 'calls.proxied', {
    contenders: [entry('Sinter', 'sinter'), entry('by hand', 'hand', 'bound', 'unbound')],
  }),
  steady('interceptor', 'call through one interceptor', 'calls.intercepted', {
    contenders: [entry('Sinter', 'sinter'), entry('by hand', 'hand')],
  }),
  steady('invoker', 'call through an invoker that looks up its bean', 'calls.invoked', {
    contenders: [entry('Sinter', 'invoker'), entry('get and a call', 'get')],
  }),
  lookupVariant('qualified', 'qualified lookup of 16 singletons', 'qualified', 'singleton'),
  lookupVariant('instance', 'Instance.get() of 16 singletons', 'instance', 'singleton'),
  lookupVariant('produce-with', '3 produceWith beans over 5 singletons', 'produceWith', 'mixed'),
  scaling('scale-time', 'boot time per bean at 100,000 beans', 'coldPerBean', 3),
  scaling('scale-heap', 'heap per bean at 100,000 beans', 'heapPerBean', 1),
  ...withoutCodeGeneration,
  {
    id: 'size',
    title: 'browser bundle of a minimal application, minified and gzipped',
    subject: 'bundle.bundle',
    meter: 'bytes',
    rounds: 1,
    contenders: [
      entry('Sinter', 'sinter'),
      ...Object.entries({ InferDI: 'inferdi', InversifyJS: 'inversify', tsyringe: 'tsyringe' }).map(
        ([name, contender]) => ({ ...entry(name, contender), peer: true }),
      ),
    ],
  },
];

// Every row of the benchmark: what is measured, for whom, and the target.
import { faster, fasterOrCloseToHand, kilobytes, within } from './targets.js';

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
 * @property {import('./targets.js').Target[]} targets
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
const peers = [
  peer('InversifyJS', 'inversify'),
  generating,
  peer('tsyringe', 'tsyringe'),
  peer('Awilix', 'awilix'),
  typedInject,
  peer('NestJS', 'nest'),
];

const steady = (id, title, subject, rest) => ({ id, title, subject, meter: 'steady', ...rest });

const resolution = [
  ['singleton', 'singleton, 16 keys in turn', 2],
  ['transient', 'transient leaf, 16 classes in turn', 1.3],
  ['mixed', '3 transients over 5 singletons', 4],
  ['tree', 'tree of 40 transients', 2.5],
  ['request', 'open a request, use 3 beans, close', 5],
].map(([shape, title, factor]) =>
  steady(shape, title, shape === 'request' ? 'containers.request' : 'containers.lookup', {
    options: { shape },
    contenders: [sinter, byHand, ...peers],
    targets: [fasterOrCloseToHand(factor)],
  }),
);

const withoutCodeGeneration = resolution.map((scenario) => ({
  ...scenario,
  id: `no-codegen-${scenario.id}`,
  title: `${scenario.title}, code generation forbidden`,
  flags: ['--disallow-code-generation-from-strings'],
  contenders: [sinter, ...peers.filter((contender) => contender !== generating)],
  targets: [faster(1)],
}));

const coldBoot = (id, size, rivals) => ({
  id,
  title: `cold boot of ${size.toLocaleString('en')} beans`,
  subject: 'containers.boot',
  meter: 'cold',
  options: { size },
  contenders: [sinter, ...rivals],
  targets: [faster(1)],
});

const againstPlain = (style, plainName, factor) => ({
  contenders: [entry('Sinter', 'subjects/sinter', style), { ...sinter, name: plainName }],
  targets: [within(factor, plainName)],
});

const lookupVariant = (id, title, style, shape) =>
  steady(id, title, 'containers.lookup', { options: { shape }, ...againstPlain(style, 'plain lookup', 2) });

const scaling = (id, title, meter) => ({
  id,
  title,
  subject: 'containers.boot',
  meter,
  contenders: [
    { name: 'Sinter', options: { ...sinter.options, size: 100_000 } },
    { name: '10,000 beans', options: { ...sinter.options, size: 10_000 } },
  ],
  targets: [within(1.5, '10,000 beans')],
});

/** The rows that all containers run, which the chart shows. */
export const headline = [
  ...resolution,
  coldBoot('boot-1k', 1000, peers),
  // typed-inject looks a key up by recursion through one injector per bean, which overflows the stack at this size.
  coldBoot('boot-10k', 10_000, peers.toSpliced(peers.indexOf(typedInject), 1)),
];

const bootsOnTheWallClock = headline
  .filter(({ meter }) => meter === 'cold')
  .map((boot) => ({ ...boot, id: `${boot.id}-elapsed`, title: `${boot.title}, elapsed time`, meter: 'coldElapsed' }));

/** @type {Scenario[]} */
export const scenarios = [
  ...headline,
  ...bootsOnTheWallClock,
  steady('fire', 'fire to 5 observers', 'events.fire', {
    contenders: [entry('Sinter', 'sinter'), { ...entry('eventemitter3', 'eventemitter3'), peer: true }],
    targets: [within(1.5, 'eventemitter3')],
  }),
  steady('fire-async', 'fireAsync to 5 async observers', 'events.fire', {
    options: { async: true },
    contenders: [
      entry('Sinter', 'sinter'),
      entry('await loop', 'loop'),
      { ...entry('Emittery', 'emittery', 'emitSerial', 'emit'), peer: true },
    ],
    targets: [faster(2), within(1.5, 'await loop')],
  }),
  steady('proxy', 'call through a client proxy', 'calls.proxied', {
    contenders: [entry('Sinter', 'sinter'), entry('by hand', 'hand', 'bound', 'unbound')],
    targets: [within(1.25, 'by hand')],
  }),
  steady('interceptor', 'call through one interceptor', 'calls.intercepted', {
    contenders: [entry('Sinter', 'sinter'), entry('by hand', 'hand')],
    targets: [within(2, 'by hand')],
  }),
  lookupVariant('qualified', 'qualified lookup of 16 singletons', 'qualified', 'singleton'),
  lookupVariant('instance', 'Instance.get() of 16 singletons', 'instance', 'singleton'),
  lookupVariant('produce-with', '3 produceWith beans over 5 singletons', 'produceWith', 'mixed'),
  {
    ...coldBoot('boot-observed', 10_000, []),
    title: 'boot of 10,000 beans, each type and bean observed',
    ...againstPlain('observed', 'plain boot', 1.5),
  },
  scaling('scale-time', 'boot time per bean at 100,000 beans', 'coldPerBean'),
  scaling('scale-heap', 'heap per bean at 100,000 beans', 'heapPerBean'),
  ...withoutCodeGeneration,
  {
    id: 'size',
    title: 'browser bundle, minified and gzipped',
    subject: 'bundle.bundle',
    meter: 'bytes',
    contenders: [
      { name: 'Sinter', options: { entryPoints: ['sinter', 'sinter/spi'], folder: '.' } },
      { name: 'InversifyJS', peer: true, options: { entryPoints: ['inversify'], folder: 'peers' } },
    ],
    targets: [kilobytes(35)],
  },
];

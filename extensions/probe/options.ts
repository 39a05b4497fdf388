import { checkOptionNames } from 'sinter/spi';
import type { Class } from 'sinter';

/** How Probe is reached, and how much it records. */
export interface ProbeOptions {
  /** Serves the page on this port of 127.0.0.1; 0 picks a free one. By default Probe opens no port. */
  readonly port?: number;
  /** Where `handler` answers within the application. Default `/probe`. */
  readonly path?: string;
  /** The application's name on the page. Default `application`. */
  readonly title?: string;
  /** Records calls to beans: to all, or to the classes that a function accepts. Default `false`. */
  readonly invocations?: boolean | ((beanClass: Class) => boolean);
  /** Shows fields of live instances, arguments and event payloads, secrets included. Default `false`. */
  readonly showValues?: boolean;
  /** How many fired events, and how many invocation trees, are kept. Default 200. */
  readonly logSize?: number;
  /** Host names, without a port, to answer to besides `localhost`, `127.0.0.1` and `[::1]`. Default none. */
  readonly allowedHosts?: readonly string[];
  /** Lets `handler` and `bar` serve clients on other machines, such as a Docker host. Default `false`. */
  readonly allowRemote?: boolean;
  /** Starts even under `NODE_ENV=production`. Default `false`. */
  readonly force?: boolean;
}

export type Settings = Required<Omit<ProbeOptions, 'port'>> & Pick<ProbeOptions, 'port'>;

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const isWhole = (value: unknown, min: number, max: number): boolean =>
  typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
const flag: Rule = ['true or false', (value) => typeof value === 'boolean'];

const RULES = new Map<string, Rule>([
  ['port', ['a whole number from 0 to 65535', (value) => isWhole(value, 0, 65_535)]],
  ['path', ['a path such as "/probe"', (value) => typeof value === 'string' && /^(\/[\w.~-]+)+$/.test(value)]],
  ['title', ['a string', (value) => typeof value === 'string']],
  ['invocations', ['true, false or a function', (value) => ['boolean', 'function'].includes(typeof value)]],
  ['showValues', flag],
  ['logSize', ['a whole number above 0', (value) => isWhole(value, 1, Infinity)]],
  [
    'allowedHosts',
    ['an array of host names', (value) => Array.isArray(value) && value.every((host) => typeof host === 'string')],
  ],
  ['allowRemote', flag],
  ['force', flag],
]);

const DEFAULTS: Settings = {
  path: '/probe',
  title: 'application',
  invocations: false,
  showValues: false,
  logSize: 200,
  allowedHosts: [],
  allowRemote: false,
  force: false,
};

/** Checks strictly: `force: 'false'` from an environment variable must not switch a safeguard off. */
export function settingsFrom(options: ProbeOptions): Settings {
  checkOptionNames(options, [...RULES.keys()], 'probe()');
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    const [expected, accepts] = RULES.get(name)!;
    if (!accepts(value)) throw new TypeError(`The option "${name}" of probe() must be ${expected}`);
  }
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

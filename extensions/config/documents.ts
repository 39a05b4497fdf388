import { describePlace, FileError } from '../files/file-error.js';
import { bare } from '../files/scalars.js';
import { parseProfileTest, type ProfileTest } from './profiles.js';
import { isPlainList, type Setting, type Settings } from './setting.js';

/** A file, the environment or the bootstrap's properties. */
export interface Source {
  readonly name: string;
  /** In the order written. Only YAML and `.properties` files have several. */
  readonly documents: readonly Document[];
  readonly isEnvironment?: boolean;
}

/** Settings that hold, or do not hold, together. */
export interface Document {
  readonly settings: Settings;
  readonly condition?: Condition;
}

interface Condition extends ProfileTest {
  readonly key: string;
  /** False for Spring's key in a file of one document: whoever lists such a file has chosen it. */
  readonly isBinding: boolean;
}

/** The setting that chooses the profiles. */
export const PROFILE_KEY = 'sinter.profile';

const OWN_KEY = 'sinter.on-profile';
/** Sinter's own condition, in each spelling. */
export const OWN_KEYS: readonly string[] = [OWN_KEY, 'sinter.onProfile'];
const PLATFORM_KEY = 'spring.config.activate.on-cloud-platform';
const CONDITION_KEYS = [
  PLATFORM_KEY,
  ...OWN_KEYS,
  'spring.config.activate.on-profile',
  'spring.config.activate.onProfile',
  'spring.profiles',
];

/** Turns the environment or the bootstrap's properties into a source. Entries without a value are left out. */
export function sourceFrom(entries: Iterable<readonly [string, unknown]>, name: string): Source {
  const isScalar = (value: unknown): value is string | number | boolean | bigint | URL =>
    ['string', 'number', 'boolean', 'bigint'].includes(typeof value) || value instanceof URL;
  const settings: Settings = new Map();
  for (const [key, value] of entries) {
    // Other objects are properties meant for other extensions.
    if (isScalar(value)) settings.set(key, { value: String(value) });
    else if (Array.isArray(value) && value.every(isScalar)) settings.set(key, { value: value.map(String) });
  }
  return { name, documents: [{ settings }] };
}

/** Whether the settings say when they hold. */
export function hasCondition(settings: Settings): boolean {
  return conditionKeyOf(settings) !== undefined;
}

/** Reads the condition of a document in `file`, if it has one. */
export function documentOf(settings: Settings, file: string, isAlone: boolean): Document {
  const key = conditionKeyOf(settings);
  if (key === undefined) return { settings };
  const isBinding = !isAlone || OWN_KEYS.includes(key);
  if (key === PLATFORM_KEY) return { settings, condition: { key, isBinding, holds: () => false, names: [] } };
  const written = itemsOf(settings, key);
  const texts = written.map(({ value }) => (typeof value === 'string' || isPlainList(value) ? value : ''));
  const test = parseProfileTest(
    texts
      .flat()
      .map((text) => bare(text ?? ''))
      .join(','),
  );
  if (test) return { settings, condition: { ...test, key, isBinding } };
  if (!isBinding) return { settings };
  const reason = `${key} must name profiles, as in dev, dev,test, !prod or prod & (eu | us)`;
  throw new FileError({ file, line: written[0]!.line }, reason);
}

function conditionKeyOf(settings: Settings): string | undefined {
  return CONDITION_KEYS.find((key) => settings.has(key) || settings.has(`${key}[0]`));
}

function itemsOf(settings: Settings, key: string): Setting[] {
  if (settings.has(key)) return [settings.get(key)!];
  const items: Setting[] = [];
  for (let item; (item = settings.get(`${key}[${items.length}]`));) items.push(item);
  return items;
}

/** The documents that hold, weakest first. Those that name active profiles trade places to follow the profiles' order. */
export function activeDocuments({ documents }: Source, profiles: readonly string[]): Document[] {
  const rankOf = ({ condition }: Document): number => profiles.findLastIndex((name) => condition?.names.includes(name));
  const active = documents.filter(({ condition }) => !condition?.isBinding || condition.holds(profiles));
  const ranked = active.filter((document) => rankOf(document) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  let next = 0;
  return active.map((document) => (rankOf(document) >= 0 ? ranked[next++]! : document));
}

/** Names the keys in a file that look as if they chose documents or profiles, and do not. */
export function warningsAbout({ name, documents }: Source, profiles: readonly string[]): string[] {
  const warnings: string[] = [];
  for (const { settings, condition } of documents) {
    if (!condition) continue;
    const warn = (key: string, reason: string): void => {
      warnings.push(`${describePlace({ file: name, line: itemsOf(settings, key)[0]!.line })}: ${key} ${reason}`);
    };
    if (!condition.isBinding) {
      if (condition.holds(profiles)) continue;
      warn(condition.key, `does not switch off a file of one document; write ${OWN_KEY} for that, or remove the key`);
    } else if (condition.key === PLATFORM_KEY) {
      warn(PLATFORM_KEY, `is not supported, so its document is left out; choose it with ${OWN_KEY}`);
    } else if (settings.has(PROFILE_KEY)) {
      warn(PROFILE_KEY, 'chooses no profile in a document that depends on the profile; move it to the first document');
    }
  }
  return warnings;
}

import type { BeanManager, InjectionPoint } from 'sinter';
import type { Config } from 'sinter/config';
import type { Deployment } from 'sinter/spi';
import { injectionPointsByBean } from '../model/describe.js';
import type { Names } from '../model/names.js';
import type { SettingKey, SettingKeys, SettingReader } from './protocol.js';

/** A file may have a million keys, and the page carries each that it lists. */
const MAX_UNREAD_KEYS = 2000;

/** The members of `Config` that give no value. */
type KeyFinder = Pick<Config, 'profile' | 'keys' | 'sourceOf'>;

/** Found by name, since importing `sinter/config` would load its parsers into every application. */
export function configOf(manager: BeanManager): KeyFinder | undefined {
  const bean = manager.deployment.beans.find(
    ({ source, declaredType }) => source === 'config' && declaredType.name === 'Config',
  );
  return bean && (manager.getReference(bean) as KeyFinder);
}

/** What a point says of itself, which is all that is known without a running container. */
function declaredKeys({ qualifiers }: InjectionPoint): string[] {
  const property = qualifiers.find(({ type }) => type.name === 'ConfigProperty')?.value;
  const name = (property as { name?: unknown } | undefined)?.name;
  return typeof name === 'string' && name !== '' ? [name] : [];
}

/** The same for `db.max-size`, `db.maxSize` and `DB_MAX_SIZE`, and for a list and its items. */
function stemOf(key: string): string {
  return key
    .replace(/(\[\d+\]|_\d+_)$/, '')
    .replaceAll(/[._-]/g, '')
    .toLowerCase();
}

/** The keys of an application's settings, their sources and their readers. It never asks for a value. */
export function describeSettings(deployment: Deployment, names: Names, config?: KeyFinder): SettingKeys | undefined {
  if (config === undefined && !deployment.extensions.some(({ name }) => name === 'config')) return undefined;
  const readers = new Map<string, SettingReader[]>();
  for (const [bean, points] of injectionPointsByBean(deployment)) {
    for (const point of points) {
      for (const key of config?.keys(point) ?? declaredKeys(point)) {
        if (!readers.has(key)) readers.set(key, []);
        readers.get(key)!.push({ bean: names.bean(bean), site: String(point) });
      }
    }
  }
  const readStems = new Set([...readers.keys()].map(stemOf));
  const unread = (config?.keys() ?? []).filter((key) => !readStems.has(stemOf(key)));
  const describe = (key: string): SettingKey => ({
    key,
    source: config?.sourceOf(key),
    readers: readers.get(key) ?? [],
  });
  return {
    profile: config?.profile,
    keys: [...readers.keys(), ...unread.slice(0, MAX_UNREAD_KEYS)].map(describe),
    omitted: Math.max(unread.length - MAX_UNREAD_KEYS, 0),
  };
}

import type { BeanModel } from '../../../model/types.js';
import { beansById, isBuiltIn, isProbes, model } from '../data.js';
import { byName, groupBy } from '../format.js';

/** More boxes than this are neither readable nor quick to lay out. */
const MAX_ITEMS = 60;

export type Grouping = 'folder' | 'module';

/** A folder, a module, or an alphabetical part of one that is too big. */
export interface Group {
  /** What the address calls it. */
  readonly key: string;
  readonly name: string;
  /** All beans in it, at any depth. */
  readonly beans: readonly string[];
  /** What it shows when it is open. */
  readonly items: readonly Item[];
}

/** A group, or the id of a bean. */
export type Item = Group | string;

export const isGroup = (item: Item): item is Group => typeof item !== 'string';
export const beansIn = (item: Item): readonly string[] => (isGroup(item) ? item.beans : [item]);
export const nameOf = (item: Item): string => (isGroup(item) ? item.name : item);

/** The folders of a bean's file. One that an extension made up has no file of the application's. */
function foldersOf({ place, kind, source }: BeanModel): string[] | undefined {
  if (place === undefined || kind === 'extension' || (source !== undefined && kind === 'synthetic')) return undefined;
  return place.file.split(/[\\/]/).slice(0, -1).filter(Boolean);
}

function packageOf(folders: readonly string[]): string | undefined {
  const at = folders.lastIndexOf('node_modules') + 1;
  return at === 0 ? undefined : folders.slice(at, at + (folders[at]?.startsWith('@') ? 2 : 1)).join('/');
}

/** The folders of the application's own files. One class from elsewhere must not lengthen the names of them all. */
const ownFolders = ((): string[][] => {
  const placed = model.beans.filter((bean) => foldersOf(bean) && packageOf(foldersOf(bean)!) === undefined);
  const listed = placed.filter(({ source }) => source === undefined);
  return (listed.length > 0 ? listed : placed.filter((bean) => !isProbes(bean))).map((bean) => foldersOf(bean)!);
})();

/** The leading folders that they all have in common. */
const root = ((): string[] => {
  const [first = []] = ownFolders;
  const differs = first.findIndex((folder, depth) => ownFolders.some((other) => other[depth] !== folder));
  return differs < 0 ? first : first.slice(0, differs);
})();

export const hasModules = model.beans.some(({ module }) => module !== undefined);

/** An application that runs from one bundle has no folders to go by. */
export const usualGrouping: Grouping =
  hasModules && ownFolders.every(({ length }) => length === root.length) ? 'module' : 'folder';

function folderPathOf(folders: readonly string[]): string[] {
  const library = packageOf(folders);
  if (library !== undefined) return ['(packages)', library];
  const isInside = root.every((folder, depth) => folders[depth] === folder);
  return isInside ? folders.slice(root.length) : ['(extensions)', ...folders];
}

function pathOf(bean: BeanModel, grouping: Grouping): string[] {
  const folders = foldersOf(bean);
  if (isBuiltIn(bean)) return ['(built in)'];
  if (folders === undefined && bean.source !== undefined) return ['(extensions)'];
  const path = folders ? folderPathOf(folders) : [];
  return grouping === 'module' ? [bean.module ?? '(no module)', ...path] : path;
}

/** Cuts a list that is too long into runs such as `Account… to Billing…`. */
function inRuns(key: string, items: readonly Item[]): readonly Item[] {
  if (items.length <= MAX_ITEMS) return items;
  const size = Math.max(MAX_ITEMS / 2, Math.ceil(items.length / (MAX_ITEMS / 2)));
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index): Group => {
    const [run, runKey] = [items.slice(index * size, (index + 1) * size), `${key}/*${index + 1}`];
    const name = `${nameOf(run[0]!)} – ${nameOf(run.at(-1)!)}`;
    return { key: runKey, name, beans: run.flatMap(beansIn), items: inRuns(runKey, run) };
  });
}

/** A folder such as `src` that holds most beans would be a click that tells nothing, so what it holds takes its place. */
function withoutDetours(items: readonly Item[], total: number): readonly Item[] {
  const detour = items.filter(isGroup).find(({ beans }) => beans.length > total * 0.75);
  if (detour === undefined || (items.length > 1 && !detour.items.some(isGroup))) return items;
  const prefix = items.length > 1 ? `${detour.name}/` : '';
  const inner = detour.items.map((item) => (isGroup(item) ? { ...item, name: prefix + item.name } : item));
  return items.flatMap((item) => (item === detour ? inner : [item]));
}

/** Arranges beans, which come sorted by name, as a tree. */
export function groupBeans(ids: readonly string[], grouping: Grouping): Group {
  const paths = new Map(ids.map((id) => [id, pathOf(beansById.get(id)!, grouping)]));
  const build = (path: readonly string[], beans: readonly string[]): Group => {
    const key = path.join('/');
    const below = groupBy(beans, (id) => paths.get(id)!.slice(path.length, path.length + 1));
    const groups = [...below].sort(([a], [b]) => byName(a, b)).map(([name, inner]) => build([...path, name], inner));
    const own = beans.filter((id) => paths.get(id)!.length === path.length);
    const [only] = groups;
    // A folder that holds just one other is one group with it, as in `packages/billing/src`.
    if (path.length > 0 && only?.beans.length === beans.length) {
      const isModule = grouping === 'module' && path.length === 1;
      return { ...only, name: isModule ? path[0]! : `${path.at(-1)}/${only.name}` };
    }
    const items = inRuns(key, withoutDetours([...groups, ...own], beans.length));
    return { key, name: path.at(-1) ?? '', beans, items };
  };
  return build([], ids);
}

/** The groups from `group` down to the one with this key, if there is one. */
export function trailTo(group: Group, key: string): Group[] | undefined {
  if (group.key === key) return [group];
  for (const inner of group.items.filter(isGroup)) {
    const trail = trailTo(inner, key);
    if (trail) return [group, ...trail];
  }
  return undefined;
}

import type { Type } from 'sinter';
import { suggestNearest } from '../../files/nearest.js';
import { describeSetting, originOf } from '../layers.js';
import type { LoadedConfig } from '../loaded-config.js';
import { looseForm, memberKey } from '../spellings.js';
import type { Definition, StandardSchema } from './definition.js';
import { type Issue, readIssues, type ReportedIssue } from './issues.js';
import { Slot } from './slot.js';

/** A settings object, or what keeps it from being made. */
export interface Bound {
  readonly value: unknown;
  readonly faults: readonly string[];
  readonly warnings: readonly string[];
  /** The keys that the schema looked for, set or not. */
  readonly keys: readonly string[];
  /** Whether any of them is set. */
  readonly isSet: boolean;
}

interface Result {
  readonly value?: unknown;
  readonly issues?: readonly ReportedIssue[];
}

/** Yields what the schema returns, which may be a promise, and is resumed with the result. */
export type Steps<T> = Generator<unknown, T, unknown>;

/**
 * Binds the keys under a prefix. Every setting is text, and the standard does not say what a schema wants. So the schema
 * is offered text first, and where it objects, the next reading: a number, a boolean, a list.
 */
export function* bind({ prefix, schema, types }: Definition, config: LoadedConfig): Steps<Bound> {
  const patterns = types.map(([path, type]) => ({ path, type, pattern: patternFor(memberKey(prefix, path)) }));
  const typeOf = (key: string): Type | undefined => patterns.find(({ pattern }) => pattern.test(looseForm(key)))?.type;
  const top = new Slot(prefix, { config, typeOf }, true);

  let value: unknown;
  let faults: string[];
  try {
    // Once more with plain objects, since a schema may pass its input on.
    const result = yield* validate(schema, yield* bestInput(top, schema));
    value = result.value;
    faults = result.issues?.map((issue) => describeIssue(issue, top, config)) ?? [];
    if (result.issues?.length === 0) faults.push(`the schema refuses the settings under "${prefix}"`);
  } catch (error) {
    // What a schema throws may quote a value, so only its kind is passed on.
    const kind = (error as Error | undefined)?.name ?? 'error';
    faults = [`the schema threw (${kind}) on the settings under "${prefix}"; have it report an issue instead`];
  }

  const slots = [...askedFrom(top)];
  const leaves = slots.filter(({ reading, children }) => reading !== 'object' && children.size === 0);
  const strays = patterns.filter(({ path }) => isStray(path, top));
  return {
    value,
    faults: [...new Set([...slots.flatMap(({ fault }) => fault ?? []), ...faults])],
    warnings: [
      ...slots.flatMap(typosIn),
      ...strays.map(({ path }) => `"types" names "${path}", which the schema lacks`),
    ],
    keys: [...new Set(leaves.map((slot) => readableKey(slot, config)))],
    isSet: leaves.some(({ found }) => found),
  };
}

function* validate(
  { '~standard': standard }: StandardSchema,
  input: unknown,
): Steps<{ value: unknown; issues?: Issue[] }> {
  const { value, issues } = (yield standard.validate(input)) as Result;
  return { value, issues: issues && readIssues(issues, standard.vendor) };
}

/** Tries readings until the schema is content, or none is left. */
function* bestInput(top: Slot, schema: StandardSchema): Steps<unknown> {
  let accepted: { input: unknown } | undefined;
  try {
    for (let hasChanged = true; hasChanged;) {
      const { value, issues } = yield* validate(schema, top.input(true));
      if (!issues) accepted = { input: top.input(false) };
      hasChanged = issues ? reconsider(top, issues) : followOutput(top, value);
    }
    return top.input(false);
  } catch (error) {
    // A step of the user's that expects text may throw at a number, though it was content with the text.
    if (accepted) return accepted.input;
    throw error;
  }
}

function patternFor(path: string): RegExp {
  const literal = looseForm(path).replace(/[\\^$.+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('*', '[^.[\\]]+')}$`);
}

/** Whether a path in `types` leads, in an object that is there, to a member that the schema never looked for. */
function isStray(path: string, top: Slot): boolean {
  let slot = top;
  for (const name of path.split('.')) {
    const asked = [...slot.children].filter(([, { isAsked }]) => isAsked);
    if (/[*[]/.test(name) || asked.length === 0) return false;
    const next = asked.find(([own]) => looseForm(String(own)) === looseForm(name));
    if (!next) return true;
    [, slot] = next;
  }
  return false;
}

/** The slot that an issue is about, or the last one on the way there. */
function locate(top: Slot, path: Issue['path']): { slot: Slot; isExact: boolean } {
  let slot = top;
  for (const step of path) {
    const child = slot.child(step);
    if (!child) return { slot, isExact: false };
    slot = child;
  }
  return { slot, isExact: true };
}

/** Turns each slot that the schema objects to to another reading. Tells whether any changed. */
function reconsider(top: Slot, issues: readonly Issue[]): boolean {
  const changed = new Set<Slot>();
  const turn = ({ path, kind, expected, branches = [] }: Issue, isBranch: boolean): void => {
    const { slot, isExact } = locate(top, path);
    if (kind === 'rule' || kind === 'unknown' || !isExact || changed.has(slot) || slot.fault) return;
    const before = changed.size;
    for (const branch of branches) if (branch.path.length > path.length) turn(branch, true);
    if (changed.size > before) return;
    // Valibot would take a list for an object, and find none of its members.
    if (expected?.includes('object') && !expected.includes('array')) slot.ruleOut('array');
    // Some member of a union objects to every reading, so there only a named type counts.
    const isScalar = ['number', 'boolean', 'bigint', 'array'].includes(expected ?? '');
    if (isBranch ? isScalar && slot.tryReading(expected) : slot.tryNext(kind === 'custom')) changed.add(slot);
  };
  for (const issue of issues) turn(issue, false);
  return changed.size > 0;
}

/** A schema that coerces or has a fallback takes any text. Its output shows the type that it wanted. */
function followOutput(slot: Slot, output: unknown): boolean {
  if (typeof output === 'number' || typeof output === 'boolean') {
    const reading = typeof output === 'number' ? 'number' : 'boolean';
    return slot.reading === 'string' && slot.valueAs(reading) !== output && slot.tryReading(reading);
  }
  if (typeof output !== 'object' || output === null) return false;
  return [...slot.children].filter(([step, child]) => followOutput(child, Reflect.get(output, step))).length > 0;
}

function describeIssue({ path, kind, reason }: Issue, top: Slot, config: LoadedConfig): string {
  const { slot, isExact } = locate(top, path);
  if (slot.fault) return slot.fault;
  if (kind === 'unknown' && isExact) {
    const suggestion = suggestNearest(String(path.at(-1)), unsetNames(locate(top, path.slice(0, -1)).slot));
    return `"${slot.key}"${sourcesOf(slot)} is not in the schema${suggestion || '; remove it'}`;
  }
  if (slot.reading === 'absent' && !slot.found) return config.describeMissing(slot.key, 'a default in the schema');
  // What lies below a text are parts of its value, and so is anything that the issue says about them.
  const fault = isExact ? reason : 'is refused by the schema';
  if (slot.reading === 'object') return `the object at "${slot.key}"${sourcesOf(slot)} ${fault}`;
  return `${describeSetting(slot.found!)} ${slot.valueAs('string') === '' ? 'is empty, and ' : ''}${fault}`;
}

/** Names a few of the places that a slot's value comes from. */
function sourcesOf(slot: Slot): string {
  const originsOf = ({ found, children, reading }: Slot): string[] =>
    found && reading !== 'object' ? [originOf(found)] : [...children.values()].flatMap(originsOf);
  const origins = [...new Set(originsOf(slot))];
  return origins.length === 0 ? '' : ` from ${origins.slice(0, 3).join(', ')}${origins.length > 3 ? ', ...' : ''}`;
}

/** A slot and all below it that the schema saw. One that asks for no member of an object passes it on whole. */
function* askedFrom(slot: Slot): Generator<Slot> {
  yield slot;
  const children = [...slot.children.values()];
  const asked = children.filter(({ isAsked }) => isAsked);
  for (const child of asked.length > 0 ? asked : children) yield* askedFrom(child);
}

function unsetNames({ children }: Slot): string[] {
  return [...children]
    .filter(([, { isAsked, reading }]) => isAsked && reading === 'absent')
    .map(([name]) => String(name));
}

/** Keys that the schema passes over may be meant for something else, unless they are close to one that it missed. */
function typosIn(slot: Slot): string[] {
  const unset = unsetNames(slot);
  return [...slot.children].flatMap(([name, child]) => {
    const suggestion = child.isAsked ? '' : suggestNearest(String(name), unset);
    return suggestion ? `"${child.key}"${sourcesOf(child)} is not in the schema${suggestion}` : [];
  });
}

/** The spelling of a key under which `Config` finds the same setting. */
function readableKey({ key, found }: Slot, { values }: LoadedConfig): string {
  return !found || values.find(key)?.key === found.key ? key : found.key.slice(found.layer.prefix.length);
}

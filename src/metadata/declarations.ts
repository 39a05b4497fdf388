// Every annotation leads here, so this loads before any class that emits types. The lite build has no Map polyfill.
// The order of the first two imports matters.
import { restoreEarlierPolyfill } from './earlier-polyfill.js';
import 'reflect-metadata/lite';
import type { Annotation } from './annotation.js';
import { NONE } from './lists.js';
import { isClass, type Class } from './types.js';

restoreEarlierPolyfill();
const readEarlierMetadata = Reflect.getOwnMetadata;

/** What `emitDecoratorMetadata` left. A polyfill that was loaded after Sinter may hold only the newer part of it. */
export function reflect(kind: 'type' | 'paramtypes' | 'returntype', holder: object, name?: MemberName): unknown {
  const key = `design:${kind}`;
  return Reflect.getOwnMetadata(key, holder, name!) ?? readEarlierMetadata(key, holder, name!);
}

/** The name of a field or method. That of a `#private` one starts with `#`. */
export type MemberName = string | symbol;

/** The only way to reach a `#private` member. Standard decorators supply it. */
export interface MemberAccess {
  get?(target: unknown): unknown;
  set?(target: unknown, value: unknown): void;
}

export interface MemberDeclaration {
  readonly name: MemberName;
  readonly static: boolean;
  annotations: readonly Annotation[];
  parameters: readonly (readonly Annotation[] | undefined)[];
  privateAccess?: MemberAccess;
  /** Known from standard decorators only; otherwise the prototype tells. */
  isMethod?: boolean;
  privateMethod?: unknown;
  /** What a legacy decorator saw, before another could hide it behind a getter. */
  writtenMethod?: unknown;
}

/** The annotations written on one class, without those it inherits.  Most of its lists stay `NONE`. */
export class Declarations {
  annotations: readonly Annotation[] = NONE;
  parameters: readonly (readonly Annotation[] | undefined)[] = NONE;
  members: readonly MemberDeclaration[] = NONE;
  /** Only legacy decorators leave types behind for reflect-metadata. */
  legacy = false;
  /** Set by `annotate`, whose dependency lists no compiler has checked. */
  unchecked = false;
  /** The name in the source, which a wrapper may lack. Standard class decorators tell it. */
  name: string | undefined;

  member(name: MemberName, isStatic: boolean): MemberDeclaration {
    const known = this.members.find((member) => member.name === name && member.static === isStatic);
    if (known) return known;
    const member = { name, static: isStatic, annotations: NONE, parameters: NONE };
    this.members = [...this.members, member];
    return member;
  }
}

// Node 20 lacks the symbol, and without it tsc gives decorators no metadata object.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** Keyed by the class, or by its metadata object, which is all that a standard member decorator sees. */
const declared = new WeakMap<object, Declarations>();

// Every loaded copy of the library lists its store here, so that boot can say when another one annotated a class.
const shared = globalThis as Record<symbol, WeakMap<object, unknown>[] | undefined>;
const copies = (shared[Symbol.for('sinter.copies')] ??= []);
copies.push(declared);

export function ownMetadata(owner: Class): object | undefined {
  return Object.hasOwn(owner, METADATA) ? (Reflect.get(owner, METADATA) as object | undefined) : undefined;
}

export function declarationsOf(owner: Class): Declarations | undefined {
  return declared.get(owner) ?? declared.get(ownMetadata(owner) ?? owner);
}

export function declareOn(key: object): Declarations {
  let declarations = typeof key === 'function' ? declarationsOf(key as Class) : declared.get(key);
  if (!declarations) declared.set(key, (declarations = new Declarations()));
  return declarations;
}

/** By prototype: the classes that legacy decorators saw with it. Its `constructor` may be pointed at a wrapper later. */
const sharers = new WeakMap<object, readonly Class[]>();

/** The classes known to have the prototype of `type`, innermost first. A proxy has its class's, as have most wrappers. */
export function sharersOf(type: Class): readonly Class[] | undefined {
  const prototype = Reflect.get(type, 'prototype') as object;
  const known = sharers.get(prototype);
  if (known) return known;
  const first: unknown = Reflect.get(prototype, 'constructor');
  return first !== type && isClass(first) && first.prototype === prototype ? [first] : undefined;
}

let legacySeen = false;

export function hasSeenLegacyDecorators(): boolean {
  return legacySeen;
}

export function declareLegacyOn(type: Class): Declarations {
  legacySeen = true;
  const declarations = declareOn(type);
  if (!declarations.legacy && isClass(type)) {
    const known = sharersOf(type) ?? NONE;
    if (!known.includes(type as never)) sharers.set(type.prototype as object, [...known, type]);
  }
  declarations.legacy = true;
  return declarations;
}

export function hasOtherCopies(): boolean {
  return copies.length > 1;
}

export function isAnnotatedByAnotherCopy(owner: Class): boolean {
  return copies.some((copy) => copy !== declared && (copy.has(owner) || copy.has(ownMetadata(owner) ?? owner)));
}

const FIRST_SWEEP = 4096;

/** The classes that bear `@Implements`, held weakly, so that boot can name one that was not added. */
let implementing: WeakRef<Class>[] = [];
let nextSweep = FIRST_SWEEP;

export function noteImplementer(type: Class, annotation: Annotation): void {
  // By name, since the built-in annotations import this file. A namesake is sorted out by whoever reads the list.
  if (annotation.type.name !== 'Implements' || typeof WeakRef !== 'function') return;
  if (implementing.push(new WeakRef(type)) < nextSweep) return;
  implementing = implementing.filter((reference) => reference.deref());
  nextSweep = FIRST_SWEEP + 2 * implementing.length;
}

export function implementers(): Class[] {
  return [...new Set(implementing.flatMap((reference) => reference.deref() ?? []))];
}

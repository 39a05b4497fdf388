import type { Annotated } from '../metadata/annotated.js';
import type { Annotation } from '../metadata/annotation.js';
import { Delegate } from '../metadata/built-in-annotations.js';
import type { MemberName } from '../metadata/declarations.js';
import type { DependencyKind } from '../metadata/dependency.js';
import { NONE } from '../metadata/lists.js';
import type { Type } from '../metadata/types.js';
import { InjectionPoint } from '../spi/bean.js';
import type { DescribedBean } from './describe-bean.js';
import type { LinkedBean } from './linked-bean.js';
import { ONLY_ANY, ONLY_DEFAULT } from './qualifiers.js';

/**
 * Why a point exists. Besides those that users declare, the container has its own: the object that a producer or
 * observer is called on, the `lookup` of `produceWith`, and an interceptor of the bean.
 */
export type PointRole = 'creation' | 'disposer' | 'observer' | 'invoker' | 'receiver' | 'lookup' | 'interceptor';

/** Where a point is. */
export interface Site {
  readonly role: PointRole;
  readonly bean: DescribedBean | undefined;
  readonly member?: MemberName | undefined;
  readonly annotated?: Annotated | undefined;
  /** Set for a parameter. */
  readonly position?: number | undefined;
  /** Overrides what the annotations say. */
  readonly delegate?: boolean | undefined;
}

export function describeSite({ bean, member, position }: Site): string {
  if (!bean) return 'a lookup';
  const parameter = `parameter ${(position ?? 0) + 1}`;
  if (member === undefined)
    return position === undefined ? bean.toString() : `the factory of ${bean.toString()}, ${parameter}`;
  if (member === 'constructor') return `${bean.className}, constructor ${parameter}`;
  return `${bean.className}.${String(member)}${position === undefined ? '' : `(), ${parameter}`}`;
}

export class Point extends InjectionPoint implements Site {
  readonly role: PointRole;
  readonly bean: DescribedBean | undefined;
  readonly member: MemberName | undefined;
  readonly position: number | undefined;
  readonly annotated: Annotated | undefined;
  readonly qualifiers: readonly Annotation[];
  readonly delegate: boolean;
  /** Whether its targets are needed at once, rather than looked up later. */
  readonly immediate: boolean;
  /** What the point resolved to. Linking sets it. */
  targets: readonly LinkedBean[] = NONE;

  constructor(
    site: Site,
    readonly kind: DependencyKind,
    readonly type: Type,
    /** As written, without the implicit `Default` or `Any`. */
    readonly declaredQualifiers: readonly Annotation[],
    readonly assistedCount = 0,
  ) {
    super();
    this.role = site.role;
    this.bean = site.bean;
    this.member = site.member;
    this.position = site.position;
    this.annotated = site.annotated;
    this.qualifiers = declaredQualifiers.length > 0 ? declaredQualifiers : kind === 'all' ? ONLY_ANY : ONLY_DEFAULT;
    this.delegate = site.delegate ?? this.annotated?.has(Delegate) ?? false;
    this.immediate = kind === 'bean' || kind === 'optional' || kind === 'all';
  }

  /** Whether users wrote it, and so may see it. */
  get declared(): boolean {
    const { role } = this;
    return role === 'creation' || role === 'disposer' || role === 'observer' || role === 'invoker';
  }

  /** Whether filling it creates the target's instance, which a proxy would put off. */
  creates(target: LinkedBean): boolean {
    return this.immediate && (!target.proxied || this.role === 'receiver');
  }

  asking(type: Type, qualifiers: readonly Annotation[], site: Site = this): Point {
    return new Point(site, this.kind, type, qualifiers, this.assistedCount);
  }

  override toString(): string {
    return describeSite(this);
  }
}

/** A point of the container's own, which linking ties to its bean without resolving a type. */
export function ownPoint(role: 'receiver' | 'interceptor', bean: DescribedBean, type: Type): Point {
  return new Point({ role, bean }, 'bean', type, NONE);
}

export function lookupPoint(bean: DescribedBean): Point {
  return new Point({ role: 'lookup', bean }, 'instance', Object, NONE);
}

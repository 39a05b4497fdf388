import type { AnnotatedType } from './annotated.js';
import type { Annotation } from './annotation.js';
import type { MemberName } from './declarations.js';
import type { Injectable } from './dependency.js';
import { Element, Member, type Callable, type Parameter } from './elements.js';
import { NONE } from './lists.js';
import { findMethod, findStaticMethod } from './methods.js';
import { applyDependencyList, createParameters } from './parameters.js';
import { lineageOf, type Class } from './types.js';

export { findMethod, lineageOf };

/** A constructor's parameters, or the dependency list that alone describes them. */
export type Signature = readonly Parameter[] | Annotation<readonly Injectable[]>;

export class TypeModel<T = unknown> extends Element implements AnnotatedType<T> {
  readonly class: Class<T>;
  #parameters: readonly Parameter[] | undefined;
  #methods: readonly Member[] | undefined;

  constructor(
    type: Class<T>,
    readonly id: string | undefined,
    annotations: readonly Annotation[],
    readonly signature: Signature,
    /** The annotated members, base class first. Boot needs no others, so they are listed only on demand. */
    readonly members: readonly Member[],
    /** Set by a type that was written by hand, which then has no other methods. */
    readonly listedMethods?: readonly Member[],
  ) {
    super(annotations);
    this.class = type;
  }

  with(changes: Partial<Pick<TypeModel, 'id' | 'annotations' | 'signature' | 'members'>>): TypeModel<T> {
    const { annotations = this.annotations, signature = this.signature, members = this.members } = changes;
    const { id } = 'id' in changes ? changes : this;
    return new TypeModel(this.class, id, annotations, signature, members, this.listedMethods);
  }

  /** The constructor's dependency list, if there is nothing else to know about its parameters. */
  get dependencies(): readonly Injectable[] | undefined {
    const { signature } = this;
    return 'value' in signature ? signature.value : signature.length === 0 ? NONE : undefined;
  }

  get parameters(): readonly Parameter[] {
    const { signature } = this;
    return 'value' in signature ? (this.#parameters ??= applyDependencyList(signature, NONE)) : signature;
  }

  get fields(): readonly Member[] {
    return this.members.filter((member) => !member.isMethod);
  }

  get methods(): readonly Member[] {
    return (this.#methods ??= Object.freeze(this.#listMethods()));
  }

  #listMethods(): Member[] {
    const lineage = lineageOf(this.class);
    const unlisted = new Set(this.members.filter((member) => member.isMethod));
    const methods: Member[] = [];

    const list = (declaringClass: Class, name: MemberName, isStatic: boolean, method: Callable | undefined): void => {
      const annotated = this.members.find((member) => member.name === name && member.static === isStatic);
      if (!(method ?? annotated) || name === 'constructor') return;
      if (annotated && !unlisted.delete(annotated)) return;
      const shape = { name, static: isStatic, declaringClass, method };
      methods.push(annotated ?? new Member(NONE, createParameters(method!.length), shape));
    };

    lineage.forEach((owner, depth) => {
      for (const name of Reflect.ownKeys(owner.prototype as object)) {
        const overridden = lineage.slice(depth + 1).some((heir) => Object.hasOwn(heir.prototype as object, name));
        if (!overridden) list(owner, name, false, findMethod(owner.prototype as object, name));
      }
      for (const member of unlisted) {
        if (member.declaringClass === owner && member.shape.privateAccess && unlisted.delete(member))
          methods.push(member);
      }
    });
    for (const name of Reflect.ownKeys(this.class)) list(this.class, name, true, findStaticMethod(this.class, name));
    const isListed = (method: Member): boolean =>
      this.listedMethods?.some(({ name, static: isStatic }) => name === method.name && isStatic === method.static) ??
      true;
    return [...methods, ...unlisted].filter(isListed);
  }
}

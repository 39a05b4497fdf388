import type { MemberName } from '../../metadata/declarations.js';
import { Member } from '../../metadata/elements.js';
import type { TypeModel } from '../../metadata/type-model.js';
import { nameOf } from '../../metadata/types.js';
import type { AnnotatedTypeConfigurator } from '../../spi/configurators.js';
import { CallableDraft, FieldDraft, MethodDraft } from './element-configurator.js';
import { annotatedMembers } from './given-metadata.js';

export class TypeDraft<T = unknown> extends CallableDraft<TypeModel<T>> implements AnnotatedTypeConfigurator<T> {
  #fields: FieldDraft[] | undefined;
  #methods: readonly MethodDraft[] | undefined;

  fields(): readonly FieldDraft[] {
    return [...this.#fieldDrafts()];
  }

  methods(): readonly MethodDraft[] {
    return (this.#methods ??= Object.freeze(
      this.annotated.methods.map((method) => new MethodDraft(this.call, method)),
    ));
  }

  filterFields(test: (field: Member) => boolean): readonly FieldDraft[] {
    return this.fields().filter(({ annotated }) => test(annotated));
  }

  filterMethods(test: (method: Member) => boolean): readonly MethodDraft[] {
    return this.methods().filter(({ annotated }) => test(annotated));
  }

  field(name: MemberName): FieldDraft {
    this.call.assertOpen();
    const known = findNamed(this.#fieldDrafts(), name);
    if (known) return known;
    const place = `${nameOf(this.annotated.class)}.${String(name)}`;
    if (findNamed(this.methods(), name)?.annotated.static === false)
      throw new TypeError(`${place} is a method: use method().`);
    if (String(name).startsWith('#')) throw new TypeError(`${place} is private, and only a decorator can reach it.`);
    const field = new FieldDraft(
      this.call,
      new Member([], [], { name, static: false, declaringClass: this.annotated.class }),
    );
    this.#fieldDrafts().push(field);
    return field;
  }

  method(name: MemberName): MethodDraft {
    this.call.assertOpen();
    const method = findNamed(this.methods(), name);
    if (method) return method;
    const known = this.methods().map(({ annotated }) => String(annotated.name));
    throw new TypeError(
      `${nameOf(this.annotated.class)} has no method "${String(name)}". It has ${known.join(', ') || 'none'}.`,
    );
  }

  finish(): TypeModel<T> {
    const { annotated } = this;
    const drafts = new Map(
      [...(this.#fields ?? []), ...(this.#methods ?? [])].map((draft) => [draft.annotated, draft]),
    );
    const members = [...new Set([...annotated.members, ...drafts.keys()])].map(
      (member) => drafts.get(member)?.finish() ?? member,
    );
    return annotated.with({
      annotations: this.annotations,
      signature: this.finishParameters(),
      members: annotatedMembers(annotated.class, members),
    });
  }

  #fieldDrafts(): FieldDraft[] {
    return (this.#fields ??= this.annotated.fields.map((field) => new FieldDraft(this.call, field)));
  }
}

/** An instance member goes before a static one of the same name. */
function findNamed<D extends { readonly annotated: Member }>(drafts: readonly D[], name: MemberName): D | undefined {
  const named = drafts.filter(({ annotated }) => annotated.name === name);
  return named.findLast(({ annotated }) => !annotated.static) ?? named[0];
}

import type { Annotated } from '../../metadata/annotated.js';
import { isAnnotation, isAnnotationType, toAnnotation, type Annotation } from '../../metadata/annotation.js';
import { includesAnnotation, sameAnnotation } from '../../metadata/annotation-values.js';
import { requireFunction } from '../../metadata/arguments.js';
import { Member, Parameter } from '../../metadata/elements.js';
import { applyDependencyList, spreadInject } from '../../metadata/parameters.js';
import type { ElementConfigurator, MethodConfigurator } from '../../spi/configurators.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { createMethod } from './given-metadata.js';

/** Adds an annotation. One that is not repeatable takes the place of its like. */
export function withAnnotation(annotations: readonly Annotation[], added: Annotation): readonly Annotation[] {
  if (!added.type.traits.repeatable) return [...annotations.filter(({ type }) => type !== added.type), added];
  return includesAnnotation(annotations, added) ? annotations : [...annotations, added];
}

export abstract class ElementDraft<E extends Annotated> implements ElementConfigurator<E> {
  annotations: readonly Annotation[];

  constructor(
    protected readonly call: ObserverCall,
    readonly annotated: E,
  ) {
    this.annotations = annotated.annotations;
  }

  add(...annotations: readonly unknown[]): this {
    this.call.assertOpen();
    for (const annotation of annotations) this.addOne(toAnnotation(annotation, 'add()'));
    return this;
  }

  remove(which: unknown): this {
    this.call.assertOpen();
    const test = isAnnotationType(which)
      ? ({ type }: Annotation): boolean => type === which
      : isAnnotation(which)
        ? (annotation: Annotation): boolean => sameAnnotation(annotation, which)
        : (requireFunction(which, 'remove()') as (annotation: Annotation) => boolean);
    this.annotations = this.annotations.filter((annotation) => !test(annotation));
    return this;
  }

  removeAll(): this {
    return this.remove(() => true);
  }

  protected addOne(annotation: Annotation): void {
    this.annotations = spreadInject(annotation).reduce(withAnnotation, this.annotations);
  }
}

export class ParameterDraft extends ElementDraft<Parameter> {
  finish(): Parameter {
    return new Parameter(this.annotations, this.annotated.position, this.annotated.reflectedType);
  }
}

export class FieldDraft extends ElementDraft<Member> {
  finish(): Member {
    return new Member(this.annotations, [], this.annotated.shape);
  }
}

/** A class or a method: an element whose dependency list belongs to its parameters. */
export abstract class CallableDraft<
  E extends Annotated & { readonly parameters: readonly Parameter[] },
> extends ElementDraft<E> {
  #parameters: readonly ParameterDraft[] | undefined;

  parameters(): readonly ParameterDraft[] {
    return (this.#parameters ??= this.annotated.parameters.map(
      (parameter) => new ParameterDraft(this.call, parameter),
    ));
  }

  protected finishParameters(): readonly Parameter[] {
    return this.#parameters?.map((parameter) => parameter.finish()) ?? this.annotated.parameters;
  }

  protected override addOne(annotation: Annotation): void {
    this.annotations = withAnnotation(this.annotations, annotation);
    const blank = this.parameters().map(
      ({ annotated }) => new Parameter([], annotated.position, annotated.reflectedType),
    );
    const subjectPosition = this.annotated instanceof Member ? this.annotated.shape.subjectPosition : undefined;
    const listed = applyDependencyList(annotation, blank, subjectPosition);
    if (listed === blank) return;
    // A new list describes the parameters afresh. Configurators that were handed out stay valid.
    this.#parameters = listed.map((parameter, position) => {
      const draft = this.parameters()[position] ?? new ParameterDraft(this.call, parameter);
      draft.annotations = parameter.annotations;
      return draft;
    });
  }
}

export class MethodDraft extends CallableDraft<Member> implements MethodConfigurator {
  finish(): Member {
    return createMethod(this.annotations, this.finishParameters(), this.annotated.shape);
  }
}

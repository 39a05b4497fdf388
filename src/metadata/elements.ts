import type { Annotated, AnnotatedMethod, AnnotatedParameter } from './annotated.js';
import type { Annotation, AnnotationType } from './annotation.js';
import { Async } from './built-in-annotations.js';
import type { MemberAccess, MemberName } from './declarations.js';
import { NONE } from './lists.js';
import { nameOf, type Class } from './types.js';

export type Callable = (this: unknown, ...args: unknown[]) => unknown;

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === 'function' && Reflect.get(value, Symbol.toStringTag) === 'AsyncFunction';
}

export class Element implements Annotated {
  constructor(readonly annotations: readonly Annotation[]) {}

  has(type: AnnotationType): boolean {
    return this.get(type) !== undefined;
  }

  get<V>(type: AnnotationType<V>): Annotation<V> | undefined {
    const { annotations } = this;
    for (let i = 0; i < annotations.length; i++)
      if (annotations[i]!.type === type) return annotations[i] as Annotation<V>;
    return undefined;
  }

  getAll<V>(type: AnnotationType<V>): readonly Annotation<V>[] {
    return this.annotations.filter((annotation): annotation is Annotation<V> => annotation.type === type);
  }
}

export class Parameter extends Element implements AnnotatedParameter {
  constructor(
    annotations: readonly Annotation[],
    readonly position: number,
    /** From `design:paramtypes`, where there is any. */
    readonly reflectedType?: unknown,
  ) {
    super(annotations);
  }
}

/** What a member is, apart from its annotations. */
export interface MemberShape {
  readonly name: MemberName;
  readonly static: boolean;
  readonly declaringClass: Class;
  /** Absent for a field or an accessor. */
  readonly method?: Callable | undefined;
  readonly privateAccess?: MemberAccess | undefined;
  /** The type of a field, or the return type of a method, from reflect-metadata. */
  readonly reflectedType?: unknown;
  /** Which parameter takes the event or the disposed value. The default is the first. */
  readonly subjectPosition?: number | undefined;
}

export class Member extends Element implements AnnotatedMethod {
  readonly name: MemberName;
  readonly static: boolean;
  readonly declaringClass: Class;

  constructor(
    annotations: readonly Annotation[],
    readonly parameters: readonly Parameter[],
    readonly shape: MemberShape,
  ) {
    super(annotations);
    this.name = shape.name;
    this.static = shape.static;
    this.declaringClass = shape.declaringClass;
  }

  get isMethod(): boolean {
    return this.shape.method !== undefined;
  }

  get async(): boolean {
    return isAsyncFunction(this.shape.method) || this.has(Async);
  }

  read(target: unknown): unknown {
    const { privateAccess } = this.shape;
    return privateAccess ? privateAccess.get?.(target) : (target as Record<MemberName, unknown>)[this.name];
  }

  write(target: unknown, value: unknown): void {
    const { privateAccess } = this.shape;
    if (privateAccess) privateAccess.set?.(target, value);
    else (target as Record<MemberName, unknown>)[this.name] = value;
  }

  /** Looks the method up on the target, so that the call passes through its interceptors. */
  invoke(target: unknown, args: readonly unknown[]): unknown {
    return Reflect.apply(this.read(target) as Callable, target, args);
  }

  /** Calls a method or reads a field, on `instance` unless the member is static. */
  evaluate(instance: unknown, args: readonly unknown[] = NONE): unknown {
    const target = this.static ? this.declaringClass : instance;
    return this.isMethod ? this.invoke(target, args) : this.read(target);
  }

  /** Calls a disposer or an observer, with the disposed value or the event in its place among `values`. */
  evaluateWith(subject: unknown, instance: unknown, values: readonly unknown[]): unknown {
    const injected = values.slice(0, Math.max(0, this.parameters.length - 1));
    return this.evaluate(instance, injected.toSpliced(this.shape.subjectPosition ?? 0, 0, subject));
  }

  describe(owner: Class = this.declaringClass): string {
    return `${nameOf(owner)}.${String(this.name)}${this.isMethod ? '()' : ''}`;
  }
}

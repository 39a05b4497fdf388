import { readAttributes } from '../../beans/attributes.js';
import { BeanDefinition } from '../../beans/bean-definition.js';
import { readClassAttributes, readClassRecipe } from '../../beans/class-bean.js';
import {
  disposeFunction,
  functionRecipe,
  toProduceFunction,
  type ProduceFunction,
} from '../../beans/function-recipe.js';
import { soundMembers } from '../../beans/member-roles.js';
import { toAnnotation, type Annotation } from '../../metadata/annotation.js';
import { describeAnnotations } from '../../metadata/annotation-values.js';
import { requireClass, requireFunction } from '../../metadata/arguments.js';
import { Decorator, Default, Eager, Interceptor } from '../../metadata/built-in-annotations.js';
import type { Callable } from '../../metadata/elements.js';
import type { TypeModel } from '../../metadata/type-model.js';
import { isObject, type Class } from '../../metadata/types.js';
import type { BeanAttributes } from '../../spi/bean.js';
import type { BeanConfigurator } from '../../spi/configurators.js';
import { AttributesDraft } from './attributes-configurator.js';
import { withAnnotation } from './element-configurator.js';
import { requireTypeModel } from './given-metadata.js';

export class BeanDraft extends AttributesDraft implements BeanConfigurator<never> {
  #type: TypeModel | undefined;
  #beanClass: Class | undefined;
  #annotations: readonly Annotation[] = [];
  #produce: ProduceFunction | undefined;
  #dispose: Callable | undefined;

  read(type: unknown): this {
    this.call.assertOpen();
    if (isObject(type) && 'types' in type && 'scope' in type) return this.replaceWith(type as BeanAttributes);
    this.#type = requireTypeModel(type, 'read()');
    this.#produce = undefined;
    return this;
  }

  beanClass(type: Class): this {
    this.call.assertOpen();
    this.#beanClass = requireClass(type, 'beanClass()');
    return this;
  }

  eager(): this {
    return this.add(Eager);
  }

  add(...annotations: readonly unknown[]): this {
    this.call.assertOpen();
    this.#annotations = [...this.#annotations, ...annotations.map((annotation) => toAnnotation(annotation, 'add()'))];
    return this;
  }

  produceWith(first: unknown, second?: unknown): this {
    this.call.assertOpen();
    this.#produce = toProduceFunction(first, second, 'produceWith()');
    return this;
  }

  disposeWith(dispose: unknown): this {
    this.call.assertOpen();
    this.#dispose = requireFunction(dispose, 'disposeWith()') as Callable;
    return this;
  }

  /** The bean, or `undefined` if nothing says how to make it. */
  finish(): BeanDefinition | undefined {
    const { call } = this;
    const beanClass = this.#beanClass ?? this.#type?.class ?? Object;
    const bean = new BeanDefinition(
      call.boot.registry,
      this.#type?.has(Interceptor) ? 'interceptor' : this.#type?.has(Decorator) ? 'decorator' : 'synthetic',
      beanClass,
      this.#type?.class ?? Object,
      undefined,
      call.extension,
    );
    const type = this.#readAttributes(bean);
    if (this.#produce) {
      bean.recipe = functionRecipe(bean, this.#produce);
      this.#refuseBindings(bean);
    } else if (type) {
      const recipe = readClassRecipe(bean, type, soundMembers(bean, type));
      bean.recipe = this.#dispose ? { ...recipe, preDestroy: [] } : recipe;
    } else {
      call.addProblem(
        `nothing says how to make the synthetic bean ${bean.toString()}`,
        'call produceWith() or read() on it',
      );
      return undefined;
    }
    if (this.#dispose) bean.disposal = disposeFunction(bean, this.#dispose);
    return bean;
  }

  /** Annotations and stereotypes count as if they stood on a class, and the other calls then override the result. */
  #readAttributes(bean: BeanDefinition): TypeModel | undefined {
    const { types, stereotypes } = this.applyTo(bean.attributes, false);
    const added = [
      ...this.#annotations,
      ...stereotypes.map((stereotype) => toAnnotation(stereotype, 'addStereotype()')),
    ];
    const read = this.#type;
    let type: TypeModel | undefined;
    if (read) {
      const replacesScope = bean.vocabulary.ofKind('scope', added).length > 0;
      const kept = read.annotations.filter(
        (own) => !replacesScope || bean.vocabulary.traitsOf(own.type).kind !== 'scope',
      );
      bean.annotated = type = read.with({ annotations: added.reduce(withAnnotation, kept) });
      readClassAttributes(bean, type);
    } else {
      bean.declaredType = types[0]!;
      readAttributes(bean, added, []);
    }
    bean.attributes = this.applyTo(bean.attributes, bean.has(Default));
    if (!read) bean.declaredType = bean.types[0]!;
    return type;
  }

  #refuseBindings(bean: BeanDefinition): void {
    const bindings = describeAnnotations(bean.vocabulary.ofKind('interceptorBinding', this.#annotations));
    if (bindings === '' || bean.kind === 'interceptor') return;
    bean.addProblem(
      'INVALID_INTERCEPTION',
      `${bindings} cannot take effect on ${bean.toString()}, which produceWith() makes`,
      {
        fix: 'make it from a class with read(), or wrap it in a decorator',
      },
    );
  }
}

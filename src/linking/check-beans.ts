import type { BeanDefinition } from '../beans/bean-definition.js';
import { mentionCandidate } from '../diagnostics/mentions.js';
import { SELECT_IT } from '../diagnostics/ties.js';
import { distinct, type Line } from '../errors/block.js';
import type { Problems } from '../errors/problem.js';
import type { Annotated } from '../metadata/annotated.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { Decorator, Eager, Named } from '../metadata/built-in-annotations.js';
import { append } from '../metadata/lists.js';
import { TypeModel } from '../metadata/type-model.js';
import type { Registry } from '../resolution/registry.js';
import { breakTie } from '../resolution/tie-breaking.js';

/** The bean's name and its aliases. */
export function namesOf(bean: BeanDefinition): string[] {
  const aliases = bean.qualifiers.filter(({ type }) => type === Named).map(({ value }) => value as string);
  return bean.name === undefined ? aliases : [bean.name, ...aliases];
}

export function checkNames(problems: Problems, beans: readonly BeanDefinition[]): void {
  const byName = new Map<string, BeanDefinition[]>();
  for (const bean of beans) for (const name of namesOf(bean)) append(byName, name, bean);
  for (const [name, namesakes] of byName) {
    const tied = breakTie(namesakes);
    if (tied.length === 1) continue;
    problems.add('DUPLICATE_NAME', `${tied.length} beans are named ${JSON.stringify(name)}`, {
      matches: tied.map((bean) => mentionCandidate(bean)),
      fix: `rename one, or mark one @Alternative and ${SELECT_IT}`,
    });
  }
}

export function checkEagerness(bean: BeanDefinition): void {
  if (bean.global || !bean.has(Eager)) return;
  bean.addProblem('INVALID_BEAN', `${bean.toString()} is @Eager, but @${bean.scope.name}`, {
    fix: 'make it @Singleton or @ApplicationScoped, or drop @Eager',
  });
}

/** Checks the rules that interceptors and decorators share, and that only decorators have a delegate. */
export function checkWrapper(registry: Registry, bean: BeanDefinition): void {
  const refuse = (mistake: string, fix: string): void =>
    bean.addProblem('INVALID_INTERCEPTION', `${bean.toString()} ${mistake}`, { fix });
  let delegates = 0;
  for (const point of bean.recipe.points) if (point.delegate) delegates++;
  if (delegates > 0 && !bean.has(Decorator))
    refuse('has a @Delegate, but is no decorator', 'mark the class @Decorator');
  if (bean.injectable) return;

  if (bean.kind === 'decorator' && delegates !== 1) {
    refuse(
      `is a decorator with ${delegates} delegates`,
      'mark exactly one injection point, as in dep(Type, Delegate())',
    );
  }
  if (bean.kind === 'interceptor' && bean.has(Decorator))
    refuse('is both an interceptor and a decorator', 'split it in two');
  if (bean.kind === 'interceptor' && registry.bindingsOf(bean).length === 0) {
    refuse(
      'is an interceptor without a binding',
      'put an interceptorBinding() on the class, and on what it should intercept',
    );
  }
  if (!bean.dependent) {
    refuse(
      `is @${bean.scope.name}, but each target gets its own ${bean.kind}`,
      'drop the scope, and inject shared state',
    );
  }
  if (bean.producers.length + bean.disposers.length + bean.observers.length > 0) {
    refuse(`declares a producer, disposer or observer, which ${bean.kind}s cannot`, 'move it to an ordinary bean');
  }
}

/** Finds annotations that mean nothing without an extension that is absent. */
export function checkRequiredExtensions(
  problems: Problems,
  beans: readonly BeanDefinition[],
  hasExtensionFor: (type: AnnotationType) => boolean,
): void {
  const missing = new Map<string, Line[]>();
  const check = (bean: BeanDefinition, { annotations }: Annotated): void => {
    for (const { type } of annotations) {
      const { requires } = type.traits;
      if (requires !== undefined && !hasExtensionFor(type))
        append(missing, requires, { ...bean.mention(), text: `@${type.name} on ${bean.toString()}` });
    }
  };
  for (const bean of beans) {
    check(bean, bean);
    for (const { annotated } of bean.recipe.points) if (annotated) check(bean, annotated);
    if (!(bean.annotated instanceof TypeModel)) continue;
    for (const member of bean.annotated.members) {
      if (bean.producers.some((producer) => producer.annotated === member)) continue;
      for (const element of [member, ...member.parameters]) check(bean, element);
    }
  }
  for (const [extension, users] of missing) {
    problems.add('MISSING_EXTENSION', `the extension "${extension}" was not added`, {
      'needed by': distinct(users),
      fix: `add it, as in Bootstrap.extensions(${extension}())`,
    });
  }
}

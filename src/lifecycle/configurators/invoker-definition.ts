import type { BeanDefinition } from '../../beans/bean-definition.js';
import { Point } from '../../beans/point.js';
import { readParameterPoints } from '../../beans/read-point.js';
import { IllegalStateError } from '../../errors/errors.js';
import { outlineMember } from '../../linking/late-drafts.js';
import type { AnnotatedMethod } from '../../metadata/annotated.js';
import type { MemberName } from '../../metadata/declarations.js';
import { Parameter, type Callable, type Member } from '../../metadata/elements.js';
import { NONE } from '../../metadata/lists.js';
import { checkOptions, FLAG, type OptionRule } from '../../metadata/options.js';
import { spreadDependency } from '../../metadata/parameters.js';
import { TypeModel } from '../../metadata/type-model.js';
import { isObject } from '../../metadata/types.js';
import { ForeignObjects } from '../../runtime/container/foreign-objects.js';
import { createInvoker } from '../../runtime/container/invoker.js';
import type { InvokerOptions } from '../../spi/bean.js';
import type { ObserverCall } from '../dispatch/observer-call.js';

const OPTIONS: Record<keyof InvokerOptions, OptionRule> = {
  lookUpInstance: FLAG,
  lookUpArguments: [
    (value) => typeof value === 'object' && !!value && Object.keys(value).every((key) => /^(?:0|[1-9]\d?)$/.test(key)),
    'an object whose keys are positions, as in { 1: Clock }',
  ],
};

function requireMethod(bean: BeanDefinition, method: AnnotatedMethod | MemberName): Member {
  const refuse = (mistake: string): never => {
    throw new TypeError(`createInvoker() cannot call ${mistake}.`);
  };
  const { annotated } = bean;
  if (!(annotated instanceof TypeModel) || !bean.injectable)
    return refuse(`the ${bean.kind} ${bean.toString()}, only a bean that is made from a class`);
  const { name, static: isStatic, declaringClass } = (isObject(method) ? method : { name: method }) as Partial<Member>;
  const isOwn =
    !declaringClass || annotated.class === declaringClass || annotated.class.prototype instanceof declaringClass;
  const named = isOwn ? annotated.methods.filter((known) => known.name === name) : [];
  const member = named.find((known) => known.static === !!isStatic) ?? (isStatic === undefined ? named[0] : undefined);
  if (!member) return refuse(`"${String(name)}", which is no method of ${bean.toString()}`);
  return member.shape.privateAccess ? refuse(`${bean.describeMember(member)}, which is private`) : member;
}

export function defineInvoker(
  call: ObserverCall,
  bean: BeanDefinition,
  method: AnnotatedMethod | MemberName,
  options: InvokerOptions,
): Callable {
  checkOptions(options, OPTIONS, 'createInvoker()');
  const member = requireMethod(bean, method);
  const looksUpInstance = options.lookUpInstance ?? false;
  const parameters = Object.entries(options.lookUpArguments ?? {}).map(([key, dependency]) => {
    const position = Number(key);
    if (dependency !== true) return new Parameter(spreadDependency(dependency), position);
    return member.parameters[position] ?? new Parameter(NONE, position);
  });
  // They count as the bean's, so that extensions which supply or prune dependencies see them.
  const argumentPoints = readParameterPoints(bean, 'invoker', member.name, parameters);
  bean.invokerPoints = [...bean.invokerPoints, argumentPoints];
  bean.plain &&= parameters.length === 0;

  const { linker, providers } = ForeignObjects.of(call.boot);
  const linked = linker.eagerly(`invoke ${bean.describeMember(member)}`, () => {
    // An extension may have vetoed the bean since.
    if (!bean.enabled) return undefined;
    const draft = outlineMember(call.boot.registry, member, bean.beanClass);
    const points = [...argumentPoints];
    if (looksUpInstance && !member.static) {
      const instance = new Point({ role: 'lookup', bean }, 'bean', bean.declaredType, NONE);
      points.push(Object.assign(instance, { targets: [bean.linked!] }));
      if (bean.linked!.assistedCount > 0)
        call.addProblem(
          `an invoker looks up ${bean.toString()}, which only a factory can make`,
          'pass it the instance',
        );
    }
    draft.recipe = { kind: 'value', points, value: undefined };
    return linker.linkPart(draft, draft);
  });
  return createInvoker(providers, {
    member,
    looksUpInstance,
    positions: parameters.map(({ position }) => position),
    lookups: () => {
      if (bean.enabled) return linked()!;
      throw new IllegalStateError(`${bean.describeMember(member)} cannot be invoked, since its bean was vetoed.`);
    },
  });
}

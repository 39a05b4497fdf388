import type { BeanDefinition } from '../beans/bean-definition.js';
import { overrideBindings, readBindings } from '../beans/interceptor-bindings.js';
import { ownPoint } from '../beans/point.js';
import { OWN_ADVICE, type Advice, type Chain, type Interception } from '../beans/recipe.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { AroundConstruct, AroundInvoke, PostConstruct, PreDestroy } from '../metadata/built-in-annotations.js';
import type { Member } from '../metadata/elements.js';
import { Inject } from '../metadata/member-annotations.js';
import type { TypeModel } from '../metadata/type-model.js';
import { enabledInCallOrder, type Registry } from './registry.js';

/** The effective bindings of a class, and of each method that can be intercepted. */
export interface BoundTargets {
  readonly ofClass: readonly Annotation[];
  readonly ofMethods: ReadonlyMap<Member, readonly Annotation[]>;
}

const CALLED_BY_THE_CONTAINER = [Inject, PostConstruct, PreDestroy, AroundInvoke, AroundConstruct];

function mayBeIntercepted(bean: BeanDefinition, type: TypeModel): boolean {
  const matters = ({ type }: Annotation): boolean =>
    type === AroundInvoke || bean.vocabulary.traitsOf(type).kind === 'interceptorBinding';
  const holdsBindings = ({ type }: Annotation): boolean => bean.vocabulary.traitsOf(type).kind === 'stereotype';
  return (
    bean.annotations.some(matters) ||
    type.members.some(({ annotations }) => annotations.some(matters) || annotations.some(holdsBindings))
  );
}

function isOrdinaryMethod(member: Member): boolean {
  return member.isMethod && !member.static && !member.shape.privateAccess;
}

function whyNotInterceptable(member: Member): string | undefined {
  if (!member.isMethod) return 'a field or an accessor';
  if (member.static) return 'static';
  if (member.shape.privateAccess) return 'a #private method';
  return CALLED_BY_THE_CONTAINER.some((type) => member.has(type)) ? 'an initializer or a callback' : undefined;
}

export function readBoundTargets(bean: BeanDefinition): BoundTargets | undefined {
  const { recipe } = bean;
  if (recipe.kind !== 'class' || !bean.injectable || !mayBeIntercepted(bean, recipe.type)) return undefined;
  const ofClass = readBindings(bean, bean.annotated?.annotations ?? bean.annotations, () => bean.toString());
  const ofMethods = new Map<Member, Annotation[]>();
  for (const member of [...recipe.type.fields, ...recipe.type.methods]) {
    const obstacle = whyNotInterceptable(member);
    if (!obstacle) {
      const own = readBindings(bean, member.annotations, () => bean.describeMember(member));
      ofMethods.set(member, overrideBindings(own, ofClass));
      continue;
    }
    // The container calls a callback past the interceptors of the class, but the application does not.
    if (isOrdinaryMethod(member) && !member.has(AroundInvoke) && !member.has(AroundConstruct))
      ofMethods.set(member, ofClass);
    const futile = describeAnnotations(bean.vocabulary.ofKind('interceptorBinding', member.annotations));
    if (futile === '') continue;
    bean.addProblem(
      'INVALID_INTERCEPTION',
      `${futile} cannot take effect on ${bean.describeMember(member)}, which is ${obstacle}`,
      {
        fix: 'move the binding to an ordinary instance method',
      },
    );
  }
  return { ofClass, ofMethods };
}

function adviceMethods(interceptor: BeanDefinition, role: AnnotationType): (Member | undefined)[] {
  const { recipe } = interceptor;
  if (recipe.kind !== 'class') return role === AroundInvoke ? [undefined] : [];
  const isOwnCallback = (method: Member): boolean =>
    recipe.postConstruct.includes(method) || recipe.preDestroy.includes(method);
  return recipe.type.members.filter((method) => method.has(role) && !isOwnCallback(method));
}

/** Works out the chains of a bean. Gives `undefined` if nothing intercepts it. */
export function bindInterceptors(registry: Registry, bean: BeanDefinition): Interception | undefined {
  const targets = readBoundTargets(bean);
  if (!targets) return undefined;
  const boundTo = (bindings: readonly Annotation[]): BeanDefinition[] =>
    enabledInCallOrder(registry.interceptorsBoundTo(bindings));
  const bound = new Set([targets.ofClass, ...targets.ofMethods.values()].flatMap(boundTo));
  const interceptors = enabledInCallOrder([...bound].sort((a, b) => a.order - b.order));
  const own = adviceMethods(bean, AroundInvoke).map((method): Advice => ({ interceptor: OWN_ADVICE, method }));
  if (interceptors.length + own.length === 0) return undefined;

  const chain = (bindings: readonly Annotation[], role: AnnotationType): Chain => {
    const advice = boundTo(bindings).flatMap((interceptor) =>
      adviceMethods(interceptor, role).map((method): Advice => ({
        interceptor: interceptors.indexOf(interceptor),
        method,
      })),
    );
    return { bindings, advice: role === AroundInvoke ? [...advice, ...own] : advice };
  };
  const methods = [...targets.ofMethods].map(([method, bindings]) => [method, chain(bindings, AroundInvoke)] as const);
  return {
    points: interceptors.map(({ declaredType, linked }) =>
      Object.assign(ownPoint('interceptor', bean, declaredType), { targets: [linked!] }),
    ),
    methods: new Map(methods.filter(([, { advice }]) => advice.length > 0)),
    aroundConstruct: chain(targets.ofClass, AroundConstruct),
    postConstruct: chain(targets.ofClass, PostConstruct),
    preDestroy: chain(targets.ofClass, PreDestroy),
  };
}

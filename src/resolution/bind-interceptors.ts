import type { BeanDefinition } from '../beans/bean-definition.js';
import { defineClassBean } from '../beans/class-bean.js';
import { Interceptors, namesInterceptors, overrideBindings, readBindings } from '../beans/interceptor-bindings.js';
import { ownPoint } from '../beans/point.js';
import { OWN_ADVICE, type Advice, type Chain, type Interception } from '../beans/recipe.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { describeAnnotations, includesAll } from '../metadata/annotation-values.js';
import {
  AroundConstruct,
  AroundInvoke,
  Interceptor,
  PostConstruct,
  PreDestroy,
} from '../metadata/built-in-annotations.js';
import type { Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import { Inject } from '../metadata/member-annotations.js';
import { readType } from '../metadata/read-type.js';
import { TypeModel } from '../metadata/type-model.js';
import type { Class } from '../metadata/types.js';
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
  const { annotated } = interceptor;
  if (!(annotated instanceof TypeModel)) return role === AroundInvoke ? [undefined] : [];
  const isOwnCallback = (method: Member): boolean =>
    (method.has(PostConstruct) || method.has(PreDestroy)) && (interceptor.injectable || method.parameters.length === 0);
  return annotated.members.filter((method) => method.has(role) && !isOwnCallback(method));
}

/** An interceptor whose one binding is `Interceptors` with its own class. */
function defineNamedInterceptor(registry: Registry, type: Class): BeanDefinition {
  const written = readType(type);
  const annotations = [Interceptor(), Interceptors(type), ...written.getAll(Inject)];
  const bean = defineClassBean(registry, written.with({ annotations }), undefined);
  bean.enabled = true;
  bean.rank = Number.MIN_SAFE_INTEGER;
  if ([AroundInvoke, AroundConstruct, PostConstruct, PreDestroy].every((role) => !adviceMethods(bean, role).length)) {
    bean.addProblem('INVALID_INTERCEPTION', `@Interceptors names ${bean.toString()}, which intercepts nothing`, {
      fix: 'mark one of its methods @AroundInvoke',
    });
  }
  return bean;
}

/** The interceptors that the bean names, and that the registry lacks so far. */
export function defineNamedInterceptors(registry: Registry, bean: BeanDefinition): readonly BeanDefinition[] {
  if (!namesInterceptors() || bean.plain) return NONE;
  const targets = readBoundTargets(bean);
  const bindings = targets ? [targets.ofClass, ...targets.ofMethods.values()].flat() : NONE;
  const named = new Set(
    bindings.flatMap<Class>(({ type, value }) => (type === Interceptors ? (value as Class[]) : NONE)),
  );
  for (const known of registry.interceptors) if (known.has(Interceptors)) named.delete(known.beanClass);
  return [...named].map((type) => defineNamedInterceptor(registry, type));
}

/** Works out the chains of a bean. Gives `undefined` if nothing intercepts it. `named` are not in the registry. */
export function bindInterceptors(
  registry: Registry,
  bean: BeanDefinition,
  named: readonly BeanDefinition[] = NONE,
): Interception | undefined {
  const targets = readBoundTargets(bean);
  if (!targets) return undefined;
  const boundTo = (bindings: readonly Annotation[]): BeanDefinition[] => {
    const unregistered = named.filter((interceptor) => includesAll(bindings, interceptor.getAll(Interceptors)));
    // Named interceptors share one rank, so they stay in this order.
    const place = (interceptor: BeanDefinition): number =>
      bindings.findIndex(({ type, value }) => type === Interceptors && (value as Class[])[0] === interceptor.beanClass);
    const bound = [...unregistered, ...registry.interceptorsBoundTo(bindings)];
    // A class that is both named and bound runs once, as the named one.
    const once = bound.filter((interceptor) => interceptor.has(Interceptors) || place(interceptor) < 0);
    return enabledInCallOrder(once.sort((a, b) => place(a) - place(b)));
  };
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
    coversClass: chain(targets.ofClass, AroundInvoke).advice.length > 0,
    aroundConstruct: chain(targets.ofClass, AroundConstruct),
    postConstruct: chain(targets.ofClass, PostConstruct),
    preDestroy: chain(targets.ofClass, PreDestroy),
  };
}

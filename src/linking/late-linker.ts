import { BeanDefinition } from '../beans/bean-definition.js';
import type { Disposal, Interception, Recipe } from '../beans/recipe.js';
import { DeploymentError } from '../errors/deployment-error.js';
import { Problems } from '../errors/problem.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { Dependent } from '../metadata/built-in-annotations.js';
import { bindInterceptors, defineNamedInterceptors } from '../resolution/bind-interceptors.js';
import type { Registry } from '../resolution/registry.js';
import { checkRequiredExtensions, checkWrapper } from './check-beans.js';
import { checkGraph } from './check-graph.js';
import { decorate, reportProblems } from './link.js';
import { PointResolver } from './resolve-points.js';
import { describeSteps, startLinking, UNPLACED, type Unlinked } from './unlinked-bean.js';

/** What late linking needs from boot. */
export interface LinkingStage {
  readonly registry: Registry;
  readonly problems: Problems;
  readonly afterLinking: (() => void)[] | undefined;
  hasExtensionFor(type: AnnotationType): boolean;
}

/** What to link of a draft. */
interface Part {
  readonly recipe: Recipe;
  readonly disposal?: Disposal | undefined;
  readonly interception?: Interception | undefined;
  readonly decorated?: boolean;
}

/** Links what is no bean, or only a part of one, against the beans. The result is dependent, and nothing can inject it. */
export class LateLinker {
  /** Those of the work in hand. One resolver serves all its parts, so that one cause makes one problem. */
  #current: { readonly problems: Problems; readonly resolver: PointResolver } | undefined;

  constructor(private readonly boot: LinkingStage) {}

  /** Throws the faults that `work` comes across. `task` reads on from "Sinter could not". */
  now<T>(task: string, work: () => T): T {
    const problems = new Problems(this.boot.registry.names);
    const result = this.#run(problems, work);
    if (problems.size > 0) throw new DeploymentError(problems.all, task);
    return result;
  }

  /** Puts the work off until its result is first asked for. */
  lazily<T>(task: string, work: () => T): () => T {
    let result: T | undefined;
    return () => (result ??= this.now(task, work));
  }

  /** Does the work as soon as the beans are linked. If they are not yet, its faults fail the boot. */
  eagerly<T>(task: string, work: () => T): () => T {
    const { afterLinking, problems } = this.boot;
    let result: T;
    if (afterLinking) afterLinking.push(() => (result = this.#run(problems, work)));
    else result = this.now(task, work);
    return () => result;
  }

  report(bean: BeanDefinition): void {
    reportProblems(this.#current!.problems, bean);
  }

  interceptionOf(bean: BeanDefinition): Interception | undefined {
    const named = defineNamedInterceptors(this.boot.registry, bean);
    for (const interceptor of named) interceptor.linked = this.linkWhole(interceptor);
    return bindInterceptors(this.boot.registry, bean, named);
  }

  linkWhole(bean: BeanDefinition): Unlinked {
    return this.#link(bean, { recipe: bean.recipe, interception: this.interceptionOf(bean) });
  }

  /** The end of a part's instance destroys its dependents, and runs no hook. */
  linkPart(bean: BeanDefinition, part: Part): Unlinked {
    return Object.assign(this.#link(bean, part), { destructible: false });
  }

  #run<T>(problems: Problems, work: () => T): T {
    const resolver = new PointResolver(this.boot.registry, problems);
    this.#current = { problems, resolver };
    try {
      const result = work();
      resolver.reportFailures();
      return result;
    } finally {
      this.#current = undefined;
    }
  }

  #link(bean: BeanDefinition, { recipe, disposal, interception, decorated }: Part): Unlinked {
    const { boot } = this;
    const { registry } = boot;
    const { problems, resolver } = this.#current!;
    const { declaringBean, attributes } = bean;
    const draft = new BeanDefinition(registry, bean.kind, bean.beanClass, bean.declaredType, bean.annotated, undefined);
    Object.assign(draft, { recipe, disposal, declaringBean, attributes: { ...attributes, scope: Dependent } });
    const linked = Object.assign(startLinking(draft), { bean });
    describeSteps(linked, interception);
    if (decorated) decorate(registry, draft, linked);
    if (bean.injectable) checkWrapper(registry, bean);
    checkRequiredExtensions(problems, [bean], (type) => boot.hasExtensionFor(type));
    this.report(bean);

    const points = [...recipe.points, ...(disposal?.points ?? [])];
    if (!declaringBean?.linked && points.some(({ role }) => role === 'receiver')) {
      problems.add('INVALID_BEAN', `${bean.toString()} has no enabled bean to be called on`, {
        fix: 'add its class as a bean, or make it static',
      });
      return linked;
    }
    resolver.resolveBean(draft);
    for (const placed of checkGraph(problems, [linked]) as Unlinked[]) placed.index = UNPLACED;
    return linked;
  }
}

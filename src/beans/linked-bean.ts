import type { AnnotationType } from '../metadata/annotation.js';
import type { DescribedBean } from './describe-bean.js';
import type { Point } from './point.js';
import type { Disposal, Interception, Recipe } from './recipe.js';

/** A bean once it is validated and tied to the beans that it needs. The runtime knows beans in this form only. */
export interface LinkedBean {
  /** What users and messages see of it. */
  readonly bean: DescribedBean;
  /** How many ancestors its container has. A container sees one container of each generation. */
  readonly generation: number;
  /** Its place among the beans of its container, each after those that it creates. Negative if it was linked late. */
  readonly index: number;
  /** Where a store keeps its instance. */
  readonly slot: number;
  readonly scope: AnnotationType;
  readonly dependent: boolean;
  /** Whether one instance serves the whole container. */
  readonly global: boolean;
  readonly proxied: boolean;
  readonly async: boolean;
  /** Whether an instance has a hook, a disposer or anything else to run at its end. */
  readonly destructible: boolean;
  /** Whether making an instance takes no more than a call of its constructor. False if that is not known. */
  readonly constructorOnly: boolean;
  readonly assistedCount: number;
  /** The longest chain of beans that creating this one may create. */
  readonly depth: number;
  /** The same, for chains of dependent beans only. */
  readonly dependentDepth: number;
  readonly recipe: Recipe;
  readonly disposal: Disposal | undefined;
  readonly interception: Interception | undefined;
  readonly decorators: readonly LinkedBean[];
  /**
   * What is supplied before an instance is made: the recipe's points, and then its interceptors. A bean stands for a
   * point that asks for it alone and that nobody will ask about, so that most points are never built.
   */
  readonly inputs: readonly (Point | LinkedBean)[];
  /** The beans whose instances must exist before this one's does. A proxy puts that off, so those are left out. */
  readonly creates: readonly LinkedBean[];
}

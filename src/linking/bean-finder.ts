import { BeanDefinition } from '../beans/bean-definition.js';
import type { LinkedBean } from '../beans/linked-bean.js';
import type { Vocabulary } from '../beans/vocabulary.js';
import { describeFailure, toResolutionError } from '../diagnostics/resolution-report.js';
import type { Annotation } from '../metadata/annotation.js';
import type { Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { breakTie, byPriority } from '../resolution/tie-breaking.js';
import type { Bean } from '../spi/bean.js';

/** Answers the lookups of a running container with linked beans. */
export class BeanFinder {
  readonly vocabulary: Vocabulary;
  readonly #registry: Registry;

  constructor(registry: Registry) {
    this.vocabulary = registry.vocabulary;
    this.#registry = registry;
  }

  /** The bean of this container that alone has the type, if it has no qualifier. */
  sole(type: unknown): LinkedBean | undefined {
    return this.#registry.index.sole(type as Type)?.linked;
  }

  /** The one bean that matches. Throws if there is none, or a tie. */
  one(type: Type, qualifiers: readonly Annotation[]): LinkedBean {
    const beans = breakTie(this.#registry.lookUp(type, qualifiers));
    if (beans.length === 1) return beans[0]!.linked!;
    throw toResolutionError(describeFailure(this.#registry, type, qualifiers, beans));
  }

  /** What is left after tie-breaking, in the order of iteration. */
  all(type: Type, qualifiers: readonly Annotation[]): LinkedBean[] {
    return byPriority(breakTie(this.#registry.lookUp(type, qualifiers))).map(({ linked }) => linked!);
  }

  /** The linked form of a bean that a user passed in. */
  linked(bean: Bean): LinkedBean {
    for (let home: Registry | undefined = this.#registry; home; home = home.parent) {
      if (bean instanceof BeanDefinition && bean.lexicon === home && bean.linked) return bean.linked;
    }
    throw new TypeError('This needs an enabled bean of this container, such as one from BeanManager.getBeans().');
  }
}

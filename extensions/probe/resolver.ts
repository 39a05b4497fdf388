import { type Annotation, Any, Default, type Type } from 'sinter';
import type { Deployment } from 'sinter/spi';
import { injectionPointsByBean } from '../model/describe.js';
import type { Names } from '../model/names.js';
import { questionKey, type ResolvableType } from './protocol.js';

/** An answer lists every bean of the type, so a report that had one for each of many qualifiers would be huge. */
const MAX_ANSWERS_PER_TYPE = 50;

interface Topic {
  readonly qualifiers: Set<number>;
  /** The sets of qualifiers that injection points ask for. */
  readonly asked: number[][];
}

/** The types and qualifiers that the page may ask about, and the answers. */
export class Resolver {
  readonly #deployment: Deployment;
  readonly #names: Names;
  readonly #topics = new Map<Type, Topic>();
  readonly #qualifiers: Annotation[] = [];
  readonly #positions = new Map<string, number>();
  readonly #types: readonly Type[];

  constructor(deployment: Deployment, names: Names) {
    this.#deployment = deployment;
    this.#names = names;
    for (const type of deployment.types) this.#note(type, [Any()]);
    for (const [bean, points] of injectionPointsByBean(deployment)) {
      for (const type of bean.types) this.#note(type, bean.qualifiers);
      for (const { type, qualifiers } of points) {
        const positions = this.#note(type, qualifiers);
        this.#topics.get(type)!.asked.push(positions);
      }
    }
    this.#types = [...this.#topics.keys()];
  }

  get choices(): { types: ResolvableType[]; qualifiers: string[] } {
    return {
      types: [...this.#topics].map(([type, topic]) => ({
        name: this.#names.type(type),
        qualifiers: [...topic.qualifiers],
      })),
      qualifiers: [...this.#positions.keys()],
    };
  }

  /** Answers a question made by `questionKey`, unless it names something unknown. */
  answer(question: URLSearchParams): string | undefined {
    const type = this.#types[Number(question.get('type') ?? -1)];
    const qualifiers = question.getAll('qualifier').map((position) => this.#qualifiers[Number(position)]);
    if (type === undefined || !qualifiers.every((qualifier) => qualifier !== undefined)) return undefined;
    try {
      return this.#deployment.explain(type, ...qualifiers);
    } catch (error) {
      // Two values of one qualifier that is not repeatable, say: the message is the answer.
      if (error instanceof TypeError) return error.message;
      throw error;
    }
  }

  /** For each type: no qualifier, what its injection points ask for, and each qualifier alone. */
  likelyAnswers(): Record<string, string> {
    const questions = [...this.#topics.values()].flatMap(({ asked, qualifiers }, type) => {
      const sets = [[], ...asked, ...[...qualifiers].map((position) => [position])];
      return [...new Set(sets.map((set) => questionKey(type, set)))].slice(0, MAX_ANSWERS_PER_TYPE);
    });
    return Object.fromEntries(questions.map((question) => [question, this.answer(new URLSearchParams(question))!]));
  }

  /** Offers qualifiers with a type, and gives their positions. `Default` is what choosing none means. */
  #note(type: Type, qualifiers: readonly Annotation[]): number[] {
    const topic = this.#topics.get(type) ?? { qualifiers: new Set(), asked: [] };
    this.#topics.set(type, topic);
    const positions = qualifiers
      .filter((qualifier) => qualifier.type !== Default)
      .map((qualifier) => this.#positionOf(qualifier));
    for (const position of positions) topic.qualifiers.add(position);
    return positions;
  }

  #positionOf(qualifier: Annotation): number {
    const name = this.#names.qualifier(qualifier);
    if (!this.#positions.has(name)) this.#positions.set(name, this.#qualifiers.push(qualifier) - 1);
    return this.#positions.get(name)!;
  }
}

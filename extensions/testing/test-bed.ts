import { type AnnotationLike, Bootstrap, type Class, type Type, type TypeRef, type ValueOf } from 'sinter';
import { defineExtension, resolveType } from 'sinter/spi';
import { EventLog } from './event-log.js';
import { addInjectedClasses } from './injected-classes.js';
import { type MockFactory, mockMissing } from './mocks.js';
import { keepOnly } from './pruning.js';
import { includesAll, toQualifiers } from './qualifiers.js';
import { applyReplacements, type Replacement, TESTING } from './replacements.js';
import { type TestApp, testApp } from './test-app.js';

/** Boots an application for a test. Each method but `start` changes the `TestBed` and returns it. */
export class TestBed {
  readonly #application: Bootstrap | undefined;
  #replacements: readonly Replacement[] = [];
  #roots: readonly Type[] = [];
  #mockFactory: MockFactory | undefined;

  /** The `Bootstrap` is never changed. Without one, the application is what `only` names and the classes that those inject. */
  constructor(application?: Bootstrap) {
    if (application !== undefined && !(application instanceof Bootstrap)) {
      throw new TypeError('new TestBed() takes a Bootstrap. If a function builds yours, call it first.');
    }
    this.#application = application?.copy();
  }

  /** Puts a value in the place of every bean with this type and these qualifiers. The default qualifier is `Default`. */
  replace<K extends TypeRef>(type: K, value: Partial<ValueOf<K>>, ...qualifiers: readonly AnnotationLike[]): this {
    return this.#replace(type, qualifiers, { value });
  }

  /** The same with a class, which becomes a bean with its own scope, injection and observers. */
  replaceWithClass<K extends TypeRef>(
    type: K,
    stub: Class<Partial<ValueOf<K>>>,
    ...qualifiers: readonly AnnotationLike[]
  ): this {
    if (typeof stub !== 'function')
      throw new TypeError('replaceWithClass() needs a class. For a value, use replace().');
    return this.#replace(type, qualifiers, { class: stub });
  }

  /**
   * Fills each dependency that no bean satisfies with what `factory` makes for its type. `TestApp.get` gives the same
   * mock. Where `factory` returns `undefined`, the dependency stays a problem.
   */
  mockMissing(factory: (type: Type) => unknown): this {
    if (typeof factory !== 'function')
      throw new TypeError('mockMissing() needs a function that makes a mock, as in mockMissing(() => mock()).');
    this.#mockFactory = factory;
    return this;
  }

  /** Boots just the beans of these types, and what they need. By default the whole application boots. */
  only(...types: readonly TypeRef[]): this {
    if (types.length === 0) throw new TypeError('only() needs at least one class or token.');
    this.#roots = [...this.#roots, ...types.map((type) => resolveType(type))];
    return this;
  }

  /** Boots a new, independent container. */
  async start(): Promise<TestApp> {
    const [replacements, roots, mockFactory] = [this.#replacements, this.#roots, this.#mockFactory];
    const log = new EventLog();
    const testing = defineExtension(TESTING, (on) => {
      log.record(on);
      if (!this.#application) addInjectedClasses(on, roots, replacements);
      applyReplacements(on, replacements);
      if (roots.length > 0) keepOnly(on, roots);
      if (mockFactory) mockMissing(on, mockFactory);
    });
    const bootstrap = this.#application?.copy() ?? new Bootstrap();
    return testApp(await bootstrap.extensions(testing).initialize(), log);
  }

  #replace(reference: TypeRef, given: readonly AnnotationLike[], by: Replacement['by']): this {
    const type = resolveType(reference);
    const qualifiers = toQualifiers(given);
    const isSuperseded = (earlier: Replacement): boolean =>
      earlier.type === type &&
      earlier.qualifiers.length === qualifiers.length &&
      includesAll(qualifiers, earlier.qualifiers);
    this.#replacements = [...this.#replacements.filter((earlier) => !isSuperseded(earlier)), { type, qualifiers, by }];
    return this;
  }
}

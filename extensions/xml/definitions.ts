import { Alternative, type Class, Implements, Named, token, type Token, Typed } from 'sinter';
import type { AnnotatedTypeConfigurator, BeforeBeanDiscovery } from 'sinter/spi';
import { describePlace, FileError } from '../files/file-error.js';
import type { Assignment } from './assignments.js';
import type { XmlElement } from './document.js';
import { isBuiltIn, isKeyword, type Packages, requireType } from './packages.js';
import { configureBean } from './read-bean.js';
import { allowNoText, type Reader } from './reader.js';
import { inlineBeansOf, type InlineInstances, realize, type Value } from './values.js';

/** A synthetic bean that supplies a value from a file. */
export interface Supplier {
  readonly type: Token;
  readonly inlineBeans: readonly Token[];
  readonly supply: (beans: InlineInstances) => unknown;
}

/** Reads files into types for one boot, and keeps what later events need. */
export class Definitions implements Reader {
  /** The classes whose own bean a file suppresses, with the reason. */
  readonly suppressed = new Map<Class, string>();
  /** By the id of the type. */
  readonly assignments = new Map<string, Assignment[]>();
  readonly suppliers: Supplier[] = [];

  constructor(
    readonly packages: Packages,
    private readonly event: BeforeBeanDiscovery,
  ) {}

  /** Adds the beans of one file. */
  addFile(root: XmlElement): void {
    if (root.name !== 'beans') throw new FileError(root.place, `the root element must be <beans>, not <${root.name}>`);
    for (const element of root.children) this.#attempt(() => this.#addBean(element));
    allowNoText(root);
  }

  addInlineBean(element: XmlElement): Token {
    const type = token(`inline ${element.name} at ${describePlace(element.place)}`);
    // Its token is its only type, so that it never competes with the beans that others inject.
    this.#addBean(element).remove(Typed).remove(Named).remove(Alternative).add(Implements(type), Typed(type));
    return type;
  }

  addValueBean(value: Value, target: string): Token {
    const name = `value at ${describePlace(value.place)}`;
    return this.#addSupplier(name, inlineBeansOf(value), (beans) => realize(value, undefined, target, beans));
  }

  addInstancesBean(inlineBeans: readonly Token[]): Token {
    return this.#addSupplier(`holder of ${inlineBeans[0]!.name}`, inlineBeans, (beans) => beans);
  }

  #addSupplier(name: string, inlineBeans: readonly Token[], supply: Supplier['supply']): Token {
    const type = token(name);
    this.suppliers.push({ type, inlineBeans, supply });
    return type;
  }

  #addBean(element: XmlElement): AnnotatedTypeConfigurator {
    const beanClass = requireType(this.packages.require(element), element.place);
    if (typeof beanClass !== 'function' || isBuiltIn(element)) {
      throw new FileError(element.place, `${element.name} cannot be a bean; name a class from a package`);
    }
    const id = describePlace(element.place);
    const mode = element.children.find((child) => isKeyword(child, 'modifies', 'replaces'));
    if (mode) this.suppressed.set(beanClass, `${id} ${mode.name} it`);
    const type = this.event.addAnnotatedType(beanClass, id);
    const assignments = configureBean(element, type, this, (work) => this.#attempt(work));
    if (assignments.length > 0) this.assignments.set(id, assignments);
    return type;
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.event.addProblem(error.message);
    }
  }
}

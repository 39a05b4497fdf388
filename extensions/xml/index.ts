import { Any, dep } from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeBeanDiscovery,
  checkOptionNames,
  defineExtension,
  ProcessAnnotatedType,
  ProcessInjectionTarget,
  type Extension,
} from 'sinter/spi';
import { reportingFaults } from '../files/file-error.js';
import { type FileOptions, listFiles, readTextFile } from '../files/read.js';
import { assigning } from './assignments.js';
import { Definitions } from './definitions.js';
import { parseXml } from './document.js';
import { Packages } from './packages.js';

export type { FileOptions } from '../files/read.js';

/** The options of `xmlBeans`. */
export interface XmlBeansOptions {
  /** The files, whose beans are added in this order. */
  readonly files: readonly (string | URL | FileOptions)[];
  /** Objects of classes, tokens and annotation types, by name. Files can reach nothing else but the built-ins. */
  readonly packages: Readonly<Record<string, object>>;
}

/** The extension that adds and changes beans as XML files describe them. */
export function xmlBeans(options: XmlBeansOptions): Extension {
  checkOptionNames(options, ['files', 'packages'], 'xmlBeans()');
  const files = listFiles('xmlBeans()', options.files);
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!isObject(options.packages) || !Object.values(options.packages).every(isObject)) {
    throw new TypeError('xmlBeans(): "packages" must map names to objects, as in { reports: { Report } }.');
  }
  const packages = new Packages(options.packages);

  return defineExtension('xml', (on) => {
    let definitions: Definitions;

    on(BeforeBeanDiscovery, (event) => {
      definitions = new Definitions(packages, event);
      for (const file of files) {
        reportingFaults(
          (message) => event.addProblem(message),
          () => {
            const text = readTextFile(file);
            const root = parseXml(text);
            for (const warning of text.warnings) event.addWarning(warning);
            if (root) definitions.addFile(root);
          },
        );
      }
    });

    on(ProcessAnnotatedType, (event) => {
      const reason = definitions.suppressed.get(event.annotatedType.class);
      if (reason !== undefined && event.annotatedType.id === undefined) event.veto(reason);
    });

    on(ProcessInjectionTarget, (event) => {
      const assignments = definitions.assignments.get(event.annotatedType.id ?? '');
      if (assignments) event.setInjectionTarget(assigning(event.injectionTarget, assignments));
    });

    on(AfterBeanDiscovery, (event) => {
      for (const { type, inlineBeans, supply } of definitions.suppliers) {
        const dependencies = inlineBeans.map((bean) => dep(bean, Any));
        event
          .addBean()
          .addType(type)
          .produceWith(dependencies, (...instances) =>
            supply(new Map(inlineBeans.map((bean, index) => [bean, instances[index]]))),
          );
      }
    });
  });
}

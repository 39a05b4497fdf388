import { InjectionPoint, Singleton, type Type } from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeBeanDiscovery,
  type BootEvent,
  defineExtension,
  type Extension,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
} from 'sinter/spi';
import { reportingFaults } from '../files/file-error.js';
import { listFiles } from '../files/read.js';
import { ConfigProperty } from './annotations.js';
import { whySwitchedOff } from './conditions.js';
import { Config, ConfigError } from './config.js';
import { conversionsFor } from './converters.js';
import { valueFor, wantsSetting } from './injection.js';
import { loadSettings } from './load.js';
import { LoadedConfig } from './loaded-config.js';
import { checkOptions, type ConfigOptions } from './options.js';
import { sourceFrom, type Source, Sources } from './sources.js';

// After other extensions have added their beans, and before defaults() decides which are missing.
const AFTER_ADDITIONS = 100_000;
// After defaults(), since a bean that is gone needs no settings.
const AFTER_REMOVALS = Number.MAX_VALUE;

/** The extension that reads settings, injects them, and switches beans on and off by them. */
export function config(options: ConfigOptions = {}): Extension {
  checkOptions(options);
  const files = listFiles('config()', options.files ?? [], ['format']);
  const conversions = conversionsFor(options.converters ?? []);

  return defineExtension('config', (on) => {
    let loaded: LoadedConfig;
    let everyFileRead = true;
    // A type without a converter gets a bean too, so that the report says so in place of "unsatisfied".
    const settingTypes = new Set<Type>(conversions.keys());

    on(BeforeBeanDiscovery, async (event, manager) => {
      const written: Source[] = [];
      for (const file of files) {
        await reportingFaults(
          (message) => {
            everyFileRead = false;
            event.addProblem(message);
          },
          async () => void written.unshift({ name: file.path, settings: await loadSettings(file) }),
        );
      }
      const properties = sourceFrom(manager.properties, 'Bootstrap.property()');
      const environment = sourceFrom(Object.entries(options.env ?? process.env), 'the environment');
      const layers = [properties, environment, ...written];
      const withoutProfile = new LoadedConfig(new Sources(layers), conversions);
      const profile =
        options.profile ?? attempt(event, 'the profile', () => withoutProfile.getOptional<string>('sinter.profile'));
      loaded = new LoadedConfig(new Sources(layers, profile || undefined), conversions);
      attempt(event, 'expressions', () => loaded.checkExpressions([properties, ...written]));
    });

    on(ProcessInjectionPoint, ({ injectionPoint }) => {
      if (wantsSetting(injectionPoint)) settingTypes.add(injectionPoint.type);
    });

    on(
      ProcessBeanAttributes,
      (event) => {
        try {
          const reason = whySwitchedOff(event.annotated, loaded);
          if (reason !== undefined) event.veto(reason);
        } catch (error) {
          // The bean stays, so the pass below meets this fault again and can name the bean.
          if (!(error instanceof ConfigError)) throw error;
        }
      },
      { priority: AFTER_ADDITIONS },
    );

    on(AfterBeanDiscovery, (event) => {
      event
        .addBean()
        .addType(Config)
        .scope(Singleton)
        .produceWith([], () => loaded);
      for (const type of settingTypes) {
        const bean = event
          .addBean()
          .addType(type)
          .addQualifier(ConfigProperty({ name: '' }));
        bean.produceWith([InjectionPoint], (point) => valueFor(point, loaded));
      }
    });

    // Conditions that come from a stereotype, or stand on a synthetic bean, can be seen only now.
    on(
      AfterBeanDiscovery,
      (event, { deployment }) => {
        const vetoed = new Set<unknown>();
        for (const bean of deployment.beans) {
          const reason = vetoed.has(bean.declaringBean)
            ? undefined
            : attempt(event, bean, () => whySwitchedOff(bean, loaded));
          if (reason === undefined) continue;
          vetoed.add(bean);
          event.veto(bean, reason);
        }
      },
      { priority: AFTER_ADDITIONS },
    );

    on(
      AfterBeanDiscovery,
      (event, { deployment: { beans, observers } }) => {
        const points = new Set([...beans, ...observers].flatMap(({ injectionPoints }) => injectionPoints));
        for (const point of points) {
          if (point.kind === 'instance' || !wantsSetting(point)) continue;
          // While a file is unreadable, what seems to be missing is probably in it.
          const kind = everyFileRead ? point.kind : 'optional';
          attempt(event, point, () => valueFor(point, loaded, kind));
        }
      },
      { priority: AFTER_REMOVALS },
    );
  });
}

/** Runs `read`, and turns a fault in the settings into a boot problem that says who needed them. */
function attempt<T>(event: BootEvent, neededBy: { toString(): string }, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    event.addProblem(`${neededBy.toString()}: ${error.message}`);
    return undefined;
  }
}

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
import { type Conversion, conversionsFor, listOf } from './converters.js';
import { PROFILE_KEY, type Source, sourceFrom, warningsAbout } from './documents.js';
import { pointsOf, valueFor, wantsSetting } from './injection.js';
import { loadFile } from './load.js';
import { LoadedConfig } from './loaded-config.js';
import { SettingsBeans } from './objects/beans.js';
import { checkOptions, type ConfigOptions } from './options.js';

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
    let objects: SettingsBeans;
    let everyFileRead = true;
    // A type without a converter gets a bean too, so that the report says so in place of "unsatisfied".
    const settingTypes = new Set<Type>(conversions.keys());

    on(BeforeBeanDiscovery, (event, manager) => {
      const warn = (message: string): void => event.addWarning(message);
      const written: Source[] = [];
      for (const file of files) {
        reportingFaults(
          (message) => {
            everyFileRead = false;
            event.addProblem(message);
          },
          () => void written.unshift(loadFile(file, warn)),
        );
      }
      const sources = [
        sourceFrom(manager.properties, 'Bootstrap.property()'),
        { ...sourceFrom(Object.entries(options.env ?? process.env), 'the environment'), isEnvironment: true },
        ...written,
      ];
      const profile = options.profile ?? attempt(event, 'the profile', () => profileIn(sources, conversions));
      loaded = new LoadedConfig(sources, profile || undefined, conversions);
      objects = new SettingsBeans(options.settings ?? [], loaded);
      for (const source of written) warningsAbout(source, loaded.profiles).forEach(warn);
      attempt(event, 'expressions', () => loaded.checkExpressions(warn));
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

    on(AfterBeanDiscovery, (event, { deployment }) => objects.addBeans(event, deployment), {
      priority: AFTER_ADDITIONS,
    });

    on(
      AfterBeanDiscovery,
      (event, { deployment }) => {
        for (const point of pointsOf(deployment)) {
          if (point.kind === 'instance' || !wantsSetting(point)) continue;
          // While a file is unreadable, what seems to be missing is probably in it.
          const kind = everyFileRead ? point.kind : 'optional';
          attempt(event, point, () => valueFor(point, loaded, kind));
        }
        // A promise only if a schema is asynchronous, so that other boots can be synchronous.
        return everyFileRead ? objects.bindAll(event, deployment) : undefined;
      },
      { priority: AFTER_REMOVALS },
    );
  });
}

/** The profiles that the settings themselves choose. */
function profileIn(sources: readonly Source[], conversions: ReadonlyMap<Type, Conversion>): string | undefined {
  const unconditional = sources.map((source) => ({
    ...source,
    documents: source.documents.filter(({ condition }) => !condition?.isBinding),
  }));
  const withoutProfile = new LoadedConfig(unconditional, undefined, conversions);
  return withoutProfile.getOptional<string[]>(PROFILE_KEY, listOf(String))?.join(',');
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

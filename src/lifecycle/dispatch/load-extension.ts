import { platform } from '#platform';
import { reflectedSubjectType } from '../../beans/method-call.js';
import { DEFAULT_OBSERVER_PRIORITY, OBSERVER_DEFAULTS, ObserverDefinition } from '../../beans/observer-definition.js';
import { toAnnotation, toAnnotationType } from '../../metadata/annotation.js';
import { requireFunction } from '../../metadata/arguments.js';
import { Priority, requirePriority } from '../../metadata/built-in-annotations.js';
import { isAsyncFunction, type Callable } from '../../metadata/elements.js';
import { Observes, ObservesAsync } from '../../metadata/member-annotations.js';
import { checkOptionNames } from '../../metadata/options.js';
import { readType } from '../../metadata/read-type.js';
import { describeValue, isClass, nameOf, requireType, type Class, type TypeRef } from '../../metadata/types.js';
import { adoptThenable, type Later } from '../../runtime/later.js';
import { BeanManager } from '../../spi/bean-manager.js';
import { Extension, isLifecycleEventType, type Observe, type ObserveOptions } from '../../spi/extension.js';
import { ProcessAnnotatedType } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { refuseToWait } from './refuse-to-wait.js';
import type { EventClass } from './dispatcher.js';
import { ObserverCall } from './observer-call.js';

const OPTIONS = ['priority', 'type', 'withAnnotations', 'qualifiers', 'async'];

function isExtensionClass(value: unknown): value is Class {
  return (
    isClass(value) && (/^class\b/.test(Function.prototype.toString.call(value)) || readType(value).members.length > 0)
  );
}

export function requireExtension(value: unknown, caller: string): object {
  if (value instanceof Extension || isExtensionClass(value)) return value;
  const isInstance =
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Promise);
  if (isInstance && isExtensionClass(value.constructor)) return value;
  const hint =
    typeof value === 'function'
      ? `If it makes an extension, call it: ${value.name || 'extension'}().`
      : isInstance && 'setup' in value
        ? 'It may come from a second copy of Sinter: install only one.'
        : 'Make one with defineExtension(), or pass a class that observes lifecycle events.';
  throw new TypeError(`${caller} needs an extension, but got ${describeValue(value)}. ${hint}`);
}

/** A synchronous boot refuses an async function without calling it, so a wrapper must show what it wraps. */
function declaredAsync(async: boolean, wrapper: Callable): Callable {
  return async ? async (...args): Promise<unknown> => wrapper(...args) : wrapper;
}

function addObserver(call: ObserverCall, reference: TypeRef, handler: Callable, options: ObserveOptions): void {
  const { boot, extension } = call;
  const event = requireType(reference, 'on()');
  requireFunction(handler, `on(${nameOf(event)})`);
  checkOptionNames(options, OPTIONS, `on(${nameOf(event)})`);
  const priority = requirePriority(options.priority ?? DEFAULT_OBSERVER_PRIORITY, 'priority');
  const refuse = (option: string, scope: string): void =>
    call.addProblem(
      `an observer of ${nameOf(event)} has the option "${option}"`,
      `remove it: it applies only to ${scope}`,
    );
  if (options.withAnnotations && event !== ProcessAnnotatedType)
    return refuse('withAnnotations', 'ProcessAnnotatedType');
  const isLifecycle = isLifecycleEventType(event);
  const hasSubject = isLifecycle && !/^(?:Before|After)/.test((event as Partial<EventClass>).eventName ?? '');
  if (options.type && !hasSubject) return refuse('type', 'the Process events');

  if (isLifecycle) {
    if (options.async)
      return call.addProblem(`${nameOf(event)} has an async observer`, 'use @Observes: boot awaits it too');
    const type = options.type && requireType(options.type, 'The option "type"');
    const withAnnotations = options.withAnnotations?.map((given) => toAnnotationType(given, 'withAnnotations'));
    return boot.dispatcher.add({ extension, event, priority, type, withAnnotations, handler });
  }
  const settings = {
    ...OBSERVER_DEFAULTS,
    observedTypes: [event],
    qualifiers: options.qualifiers?.map((qualifier) => toAnnotation(qualifier, 'The option "qualifiers"')) ?? [],
    priority,
    async: options.async ?? false,
    notifyWith: declaredAsync(isAsyncFunction(handler), (payload) => handler(payload, boot.manager)),
  };
  boot.registry.addObserver(new ObserverDefinition({ source: extension }, settings));
  boot.runtime.events.link(boot.registry.observers);
}

/** Turns the observer methods of an extension class into calls of `on`. */
function setUpInstance(call: ObserverCall, instance: object): void {
  const type = instance.constructor as Class;
  call.boot.extensionInstances.set(type, instance);
  for (const member of readType(type).members) {
    const role = member.get(Observes) ?? member.get(ObservesAsync);
    if (!role) continue;
    const { types, inject, type: about, withAnnotations } = role.value;
    if (inject?.some((dependency) => dependency !== BeanManager)) {
      call.addProblem(
        `${member.describe(type)} injects beans`,
        'look them up through the BeanManager, its second argument',
      );
    }
    const handler = declaredAsync(member.async, (event, manager) =>
      member.invoke(
        member.static ? type : instance,
        member.shape.subjectPosition ? [manager, event] : [event, manager],
      ),
    );
    const qualifiers = member.annotations.filter((annotation) => annotation.type.kind === 'qualifier');
    const options = {
      priority: member.get(Priority)?.value,
      type: about,
      withAnnotations,
      qualifiers,
      async: role.type === ObservesAsync,
    };
    const reflected = reflectedSubjectType(member);
    if (types.length === 0 && (reflected === undefined || reflected === Object)) {
      call.addProblem(
        `the event type of ${member.describe(type)} is not known at run time`,
        'name it, as in @Observes(ProcessBean)',
      );
    } else
      for (const event of types.length > 0 ? types : [reflected as TypeRef]) addObserver(call, event, handler, options);
  }
}

export function loadExtension(boot: Boot, extension: object): Later<void> {
  const { dispatcher, ledger } = boot;
  if (dispatcher.loaded.has(extension)) return;
  dispatcher.loaded.add(extension);
  const name =
    extension instanceof Extension
      ? extension.name
      : nameOf(isClass(extension) ? extension : (extension.constructor as Class));
  dispatcher.extensionNames.add(name);
  const { calls, moduleNames } = boot.settings;
  boot.registry.names.extensions.push({
    name,
    extension,
    call: calls.get(extension),
    module: moduleNames.get(extension),
  });

  const call = new ObserverCall(boot, name, 'its set-up', undefined);
  const on: Observe = (event, handler, options = {}) => {
    call.assertOpen();
    addObserver(call, event, handler as Callable, options);
  };
  const started = platform.now();
  const close = (): void => {
    call.open = false;
    ledger.spend(name, platform.now() - started);
  };
  let pending: unknown;
  try {
    if (extension instanceof Extension) pending = adoptThenable(extension.setup(on));
    else setUpInstance(call, isClass(extension) ? (Reflect.construct(extension, []) as object) : extension);
  } catch (error) {
    call.addFailure(error);
  }
  if (!(pending instanceof Promise)) return close();
  if (boot.settings.synchronous) return refuseToWait(boot, 'EXTENSION', `the set-up of extension "${name}"`, pending);
  return pending.catch((error: unknown) => call.addFailure(error)).then(close);
}

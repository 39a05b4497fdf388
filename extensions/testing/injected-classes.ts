import {
  BeanManager,
  type Class,
  Container,
  EventMetadata,
  Inject,
  type Injectable,
  InjectionPoint,
  Interceptors,
  type Type,
} from 'sinter';
import { type AnnotatedType, BeforeBeanDiscovery, type Observe, resolveType } from 'sinter/spi';
import { type Replacement, stubClasses } from './replacements.js';

const BUILT_IN: readonly unknown[] = [BeanManager, Container, EventMetadata, InjectionPoint];

/** Adds the roots and the classes that they inject, to any depth, but not those that are replaced. */
export function addInjectedClasses(on: Observe, roots: readonly Type[], replacements: readonly Replacement[]): void {
  const replaced = replacements.map(({ type }) => type);
  const stubs = stubClasses(replacements);
  on(BeforeBeanDiscovery, (event, manager) => {
    const found = new Set([...roots, ...stubs]);
    for (const type of found) {
      if (!isApplicationClass(type) || replaced.includes(type)) continue;
      if (!stubs.includes(type)) event.addAnnotatedType(type);
      const written = manager.createAnnotatedType(type);
      const interceptors = [written, ...written.methods].flatMap((element) => element.getAll(Interceptors));
      const users = [
        written,
        ...interceptors.flatMap(({ value }) => value).map((it) => manager.createAnnotatedType(it)),
      ];
      for (const required of users.flatMap(dependenciesOf).flatMap(requiredTypes)) found.add(required);
    }
  });
}

function dependenciesOf({ parameters, fields, methods }: AnnotatedType): Injectable[] {
  const places = [...parameters, ...fields, ...methods.flatMap((method) => method.parameters)];
  return places.flatMap((place) => place.get(Inject)?.value ?? []);
}

function isApplicationClass(type: Type): type is Class {
  return typeof type === 'function' && !BUILT_IN.includes(type) && Reflect.get(globalThis, type.name) !== type;
}

function requiredTypes(dependency: Injectable): Type[] {
  if (typeof dependency !== 'object' || !('kind' in dependency)) return [resolveType(dependency)];
  return ['bean', 'instance', 'factory'].includes(dependency.kind) ? [resolveType(dependency.type)] : [];
}

// Lines of messages about the parts of a deployment.
import { BeanDefinition } from '../beans/bean-definition.js';
import { contributorsOf, describeBean } from '../beans/describe-bean.js';
import type { ObserverDefinition } from '../beans/observer-definition.js';
import type { Point } from '../beans/point.js';
import { mention, type Mention } from '../errors/mention.js';
import type { Place } from '../errors/place.js';
import type { AnnotationType } from '../metadata/annotation.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { Any, Default } from '../metadata/built-in-annotations.js';
import { isClass, type Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import type { Exclusion } from '../spi/deployment.js';

export function saying(text: string, about: Mention | undefined): Mention | string {
  return about ? { ...about, text } : text;
}

/** A bean among others of its type, with the qualifiers that could tell it apart. */
export function mentionCandidate(bean: BeanDefinition, remark = ''): Mention {
  const qualifiers = describeAnnotations(bean.qualifiers.filter(({ type }) => type !== Any && type !== Default));
  return { ...bean.mention(), text: describeBean(bean) + (qualifiers && ` with ${qualifiers}`) + remark };
}

export function placeOfPoint({ bean, member }: Point): Place | undefined {
  return bean instanceof BeanDefinition ? bean.locate(member) : undefined;
}

export function mentionPoint(point: Point): Mention {
  const contributors = contributorsOf(point.bean).join(', from ');
  const text = point.toString() + (contributors && ` (from ${contributors})`);
  return { ...mention(point.toString(), () => placeOfPoint(point), point), text };
}

export function mentionObserver(observer: ObserverDefinition): Mention | undefined {
  return observer.declaringBean?.mention(observer.annotated);
}

export function mentionAnnotationType({ name, traits }: AnnotationType, whose = ''): Mention {
  return mention(`@${name}${whose}`, () => traits.madeAt?.());
}

/** A class that was never added, such as that of an event. A message places the others wherever it names them. */
export function mentionOutsider({ names }: Registry, type: Type): Mention[] {
  return isClass(type) && !names.has(type) ? [names.mentionClass(type)] : [];
}

/** The bean that an exclusion is about. The two share their list of types. */
export function excludedBean(registry: Registry, { types }: Exclusion): BeanDefinition | undefined {
  return registry.definitions.find((bean) => bean.types === types);
}

export function mentionExclusion(registry: Registry, exclusion: Exclusion): Mention | undefined {
  const [first] = exclusion.types;
  return (
    excludedBean(registry, exclusion)?.mention() ?? (isClass(first) ? registry.names.mentionClass(first) : undefined)
  );
}

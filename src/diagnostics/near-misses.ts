import type { BeanDefinition } from '../beans/bean-definition.js';
import { describeBean } from '../beans/describe-bean.js';
import { isDistinguishing, isExplicit, ONLY_ANY } from '../beans/qualifiers.js';
import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotations, includesAnnotation } from '../metadata/annotation-values.js';
import { Any, Default, Implements, Typed } from '../metadata/built-in-annotations.js';
import { typeClosure } from '../metadata/type-closure.js';
import { dereference, isClass, isType, nameOf, type Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';

/** Something that almost satisfies a lookup. */
export interface NearMiss {
  readonly text: string;
  readonly fix: string;
}

function otherQualifiers(bean: BeanDefinition, required: readonly Annotation[]): NearMiss | undefined {
  const missing = required.filter((qualifier) => !includesAnnotation(bean.qualifiers, qualifier));
  const name = bean.toString();
  if (missing.length === 0) {
    const explicit = describeAnnotations(bean.qualifiers.filter(isExplicit));
    if (explicit === '' || required.some(({ type }) => type !== Any)) return undefined;
    return { text: `${name} has the type, but its qualifier ${explicit} is explicit`, fix: `ask for ${explicit}` };
  }
  if (missing.length === 1 && missing[0]!.type === Default) {
    const own = describeAnnotations(bean.qualifiers.filter(isDistinguishing));
    return {
      text: `${name} has the type, but its qualifier ${own} takes away @Default`,
      fix: `ask for ${own}, or add @Default() to ${name}`,
    };
  }
  const own = describeAnnotations(bean.qualifiers.filter(({ type }) => type !== Any));
  const lacking = describeAnnotations(missing);
  return {
    text: `${name} has the type with ${own}, but lacks ${lacking}`,
    fix: `ask for ${own}, or add ${lacking} to ${name}`,
  };
}

function naturalTypes(bean: BeanDefinition): Type[] {
  const implemented = bean.getAll(Implements).flatMap(({ value }) => value.map(dereference).filter(isType));
  return [bean.declaredType, ...implemented].flatMap(typeClosure);
}

function otherTypes(bean: BeanDefinition, type: Type): NearMiss | undefined {
  if (bean.types.includes(type)) {
    if (bean.injectable) return undefined;
    return {
      text: `${bean.toString()} has the type, but ${bean.kind}s cannot be injected`,
      fix: 'move what is shared into an ordinary bean',
    };
  }
  const typeName = nameOf(type);
  if (naturalTypes(bean).includes(type)) {
    if (bean.provided) {
      const given = nameOf(bean.types[0]!);
      const text = `${bean.toString()} would have the type, but is provided as ${given} only`;
      return { text, fix: `ask for ${given}, or add alias(${typeName}, ${given})` };
    }
    return bean.has(Typed)
      ? { text: `${bean.toString()} would have the type, but @Typed cuts it`, fix: `list ${typeName} in its @Typed` }
      : {
          text: `${bean.toString()} would have the type, but an extension changed its types`,
          fix: 'see its provenance',
        };
  }
  const namesake = bean.types.find((other) => nameOf(other) === typeName);
  if (namesake) {
    return {
      text: `${describeBean(bean)} has another ${isClass(namesake) ? 'class' : 'token'} that is also named ${typeName}`,
      fix: `types compare by identity: define ${typeName} once and import it, and check that its package is installed only once`,
    };
  }
  // Interfaces leave no trace at run time, so a name such as SmtpMailer is the only clue.
  const stem = typeName.replace(/^I(?=[A-Z][a-z])/, '');
  if (isClass(type) || bean.kind !== 'class' || stem.length < 3 || !nameOf(bean.beanClass).includes(stem))
    return undefined;
  return {
    text: `${bean.toString()} looks like a ${typeName}, but has no @Implements(${typeName})`,
    fix: `add @Implements(${typeName}) to ${bean.toString()}`,
  };
}

/** The beans and classes that have the type, or seem to, with the reason why each does not match. */
export function findNearMisses(registry: Registry, type: Type, qualifiers: readonly Annotation[]): NearMiss[] {
  const excluded = registry.exclusions
    .filter(({ types }) => types.includes(type))
    .map(({ subject, reason, fix }) => ({ text: `${subject} has the type, but ${reason}`, fix }));
  return [
    ...excluded,
    ...registry.match(type, ONLY_ANY).flatMap((bean) => otherQualifiers(bean, qualifiers) ?? []),
    ...registry.definitions.filter(({ enabled }) => enabled).flatMap((bean) => otherTypes(bean, type) ?? []),
  ];
}

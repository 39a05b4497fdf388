// Warns of what another library's legacy class decorator has returned, where that cannot be traced back to the class.
import type { BeanDefinition } from '../beans/bean-definition.js';
import { describeAnnotation } from '../metadata/annotation-values.js';
import { Vetoed } from '../metadata/built-in-annotations.js';
import { declarationsOf, hasSeenLegacyDecorators } from '../metadata/declarations.js';
import { Inject, Produces } from '../metadata/member-annotations.js';
import { readType } from '../metadata/read-type.js';
import { nameOf, parentOf } from '../metadata/types.js';
import { originalOf } from '../metadata/wrappers.js';
import type { Registry } from '../resolution/registry.js';

/**
 * A subclass that a legacy class decorator returns under a name of its own passes for a written one, and only inherits.
 * The one sure sign is that it extends a parameter, by one of the names that decorators give to theirs.
 */
const EXTENDS_PARAMETER = /^class\s[^{]*?\bextends\s+(target|ctor|constructor|cls|clazz|klass|original)\s*\{/i;

function checkNamedSubclass(registry: Registry, bean: BeanDefinition): void {
  const { beanClass } = bean;
  const parent = parentOf(beanClass);
  if (!parent || !declarationsOf(parent)?.legacy) return;
  const extended = EXTENDS_PARAMETER.exec(Function.prototype.toString.call(beanClass))?.[1];
  if (extended === undefined || extended === parent.name || originalOf(beanClass)) return;
  const written = readType(parent);
  if (written.has(Vetoed) || registry.names.has(parent)) return;
  const lost = [
    ...written.annotations
      .filter(({ type }) => type !== Inject && !type.traits.inherited && !bean.has(type))
      .map(describeAnnotation),
    ...written.members.filter((member) => member.has(Produces)).map((member) => `the producer ${member.describe()}`),
  ];
  if (lost.length === 0) return;
  registry.warn('NO_EFFECT', `a decorator put its subclass ${bean.className} in the place of ${nameOf(parent)}`, {
    lost,
    where: [registry.names.mentionClass(parent), bean.mention()],
    fix: 'in the decorator, leave the subclass without a name, or give it the name of the class that it extends',
  });
}

/** A function that gathers its arguments, and constructs something with them. */
const PASSES_ARGUMENTS_ON =
  /^function\b.*?(?:\bnew [\w$.]+\(\.\.\.|\bReflect\.construct\(|\bnew \([\w$.]+\.bind\.apply\()/s;

function checkUnlinkedFunction(registry: Registry, bean: BeanDefinition): void {
  const { beanClass } = bean;
  if (!PASSES_ARGUMENTS_ON.test(Function.prototype.toString.call(beanClass))) return;
  const hasMethods = Reflect.ownKeys(beanClass.prototype as object).some((key) => key !== 'constructor');
  if (hasMethods || parentOf(beanClass) || originalOf(beanClass)) return;
  registry.warn(
    'NO_EFFECT',
    `${bean.className} is a function that constructs another class, whose annotations it hides`,
    {
      where: bean.mention(),
      fix: 'if a decorator returns it, add a line there that links the two: Wrapper.prototype = target.prototype',
    },
  );
}

export function checkClassWrappers(registry: Registry, beans: readonly BeanDefinition[]): void {
  if (!hasSeenLegacyDecorators()) return;
  for (const bean of beans.filter(({ kind }) => kind === 'class')) {
    checkNamedSubclass(registry, bean);
    checkUnlinkedFunction(registry, bean);
  }
}

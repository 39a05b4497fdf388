import type { BeanDefinition } from '../beans/bean-definition.js';
import { Interceptors } from '../beans/interceptor-bindings.js';
import { mention } from '../errors/mention.js';
import type { Class } from '../metadata/types.js';
import type { Boot } from './boot.js';
import { isVetoed } from './candidates.js';
import { listOf } from './enablement.js';
import { ENABLEMENT_LISTS, type EnablementList } from './settings.js';

const MARKS: Record<EnablementList, string> = {
  alternatives: '@Alternative',
  interceptors: '@Interceptor',
  decorators: '@Decorator',
};

function belongsOn(list: EnablementList, bean: BeanDefinition): boolean {
  if (listOf(bean) !== list || (bean.has(Interceptors) && !bean.injectable)) return false;
  return !bean.injectable || [bean, ...bean.producers].some(({ alternative }) => alternative);
}

/** Finds classes that a list enables, but that are of another kind. */
export function checkEnablementLists(boot: Boot): void {
  const beans = boot.registry.definitions;
  const isSound = (list: EnablementList, type: Class): boolean =>
    beans.some((bean) => bean.beanClass === type && belongsOn(list, bean)) ||
    boot.candidates.types.some((candidate) => candidate.type.class === type && isVetoed(candidate));

  for (const list of ENABLEMENT_LISTS) {
    const edited = [...boot.enablement.edited[list]].filter((type) => boot.enablement.ranks.get(type) !== undefined);
    for (const type of [...boot.settings[list], ...edited]) {
      if (isSound(list, type)) continue;
      const name = boot.registry.names.of(type);
      const editor = boot.ledger.changesTo(type).findLast(({ event }) => event === 'AfterTypeDiscovery');
      const call = mention(`Bootstrap.${list}()`, () => boot.settings.calls.get(type)?.());
      boot.problems.add('INVALID_BEAN', `${name} is listed among the ${list}, but is no bean with ${MARKS[list]}`, {
        'listed by': editor ? `extension "${editor.extension}", in ${editor.event}` : call,
        fix: `mark it ${MARKS[list]}, or take it off the list`,
      });
    }
  }
}

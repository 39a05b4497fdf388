import type { BeanDefinition } from '../beans/bean-definition.js';
import { renderPlacedBlock, type Details, type Line } from '../errors/block.js';
import type { Annotation } from '../metadata/annotation.js';
import type { Type } from '../metadata/types.js';
import { readBoundTargets } from '../resolution/bind-interceptors.js';
import type { Registry } from '../resolution/registry.js';
import { breakTie, competesAsAlternative } from '../resolution/tie-breaking.js';
import type { Change } from '../spi/deployment.js';
import { mentionCandidate } from './mentions.js';
import { findNearMisses } from './near-misses.js';
import { describeFailure, describeQuery } from './resolution-report.js';

export function enablementFix({ kind }: BeanDefinition): string {
  return `give it a @Priority, or list it in Bootstrap.${kind}s()`;
}

function describeLoser(loser: BeanDefinition, winner: BeanDefinition): Line {
  const why =
    loser.lexicon !== winner.lexicon
      ? 'a bean of a child container shadows it'
      : !competesAsAlternative(loser)
        ? 'an alternative goes first'
        : winner.listed !== undefined && loser.listed === undefined
          ? 'one listed in Bootstrap.alternatives() goes first'
          : 'its priority is lower';
  return mentionCandidate(loser, ` matches, but ${why}`);
}

function describeChange({ extension, action, event, reason }: Change): string {
  return `${action} by extension "${extension}" in ${event}${reason === undefined ? '' : `: ${reason}`}`;
}

function mentionWrapper(wrapper: BeanDefinition, remark = ''): Line {
  return { ...wrapper.mention(), text: `${wrapper.kind} ${wrapper.toString()}${remark}` };
}

function describeWrappers(registry: Registry, bean: BeanDefinition): Details {
  const { interception, decorators = [] } = bean.linked ?? {};
  const interceptors = interception?.points.map(({ targets }, position) => {
    const wrapped = [...interception.methods].filter(([, { advice }]) =>
      advice.some((link) => link.interceptor === position),
    );
    const methods = wrapped.map(([method]) => `${String(method.name)}()`).join(', ');
    return mentionWrapper(targets[0]!.bean as BeanDefinition, methods && ` on ${methods}`);
  });
  const targets = readBoundTargets(bean);
  const bindings = targets ? [targets.ofClass, ...targets.ofMethods.values()] : [];
  const bound = new Set([
    ...bindings.flatMap((effective) => registry.interceptorsBoundTo(effective)),
    ...registry.decoratorsMatching(bean.types, bean.qualifiers),
  ]);
  const inactive = [...bound].filter(({ enabled }) => !enabled);
  return {
    wrapped: [
      ...(interceptors ?? []),
      ...decorators.map((decorator) => mentionWrapper(decorator.bean as BeanDefinition)),
    ],
    inactive: inactive.map((wrapper) => {
      const state = wrapper.vetoed ? 'vetoed' : `not enabled: ${enablementFix(wrapper)}`;
      return mentionWrapper(wrapper, ` is bound, but ${state}`);
    }),
  };
}

export function explain(
  registry: Registry,
  type: Type,
  qualifiers: readonly Annotation[],
  provenance: (bean: BeanDefinition) => readonly Change[],
): string {
  const candidates = registry.lookUp(type, qualifiers);
  const winners = breakTie(candidates);
  const [winner] = winners;
  const misses = winner ? findNearMisses(registry, type, qualifiers).map(({ line }) => line) : [];
  const losers = candidates.filter((bean) => !winners.includes(bean)).map((loser) => describeLoser(loser, winner!));
  const rejected = [...losers, ...misses];
  const render = (headline: string, details: Details): string =>
    renderPlacedBlock(headline, details, registry.names).message;
  if (!winner || winners.length > 1) {
    const { code, headline, details } = describeFailure(registry, type, qualifiers, winners);
    const { fix, ...facts } = details;
    return render(`${code}  ${headline}`, { ...facts, rejected, fix });
  }
  return render(describeQuery(registry, type, qualifiers), {
    chosen: mentionCandidate(winner),
    history: provenance(winner).map(describeChange),
    ...describeWrappers(registry, winner),
    rejected,
  });
}

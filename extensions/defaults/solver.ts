/** Demands that at least one of `among` exists or, if `exists` is false, that none does. */
export interface Demand<T> {
  readonly exists: boolean;
  readonly among: readonly T[];
}

/** The items whose existence is open. Each exists exactly if all its demands are met; any other item simply exists. */
export type Rules<T> = ReadonlyMap<T, readonly Demand<T>[]>;

/** Items whose demands run in a circle that cannot be decided. */
export interface Conflict<T> {
  readonly kind: 'contradictory' | 'ambiguous' | 'too-tangled';
  readonly items: readonly T[];
}

/** Which items exist. Those in a conflict, and those that wait for one, have no entry in `exists`. */
export interface Solution<T> {
  readonly exists: ReadonlyMap<T, boolean>;
  readonly conflicts: readonly Conflict<T>[];
}

type Known<T> = Map<T, boolean>;

/** Searching a circle takes exponential time at worst, and boot must not hang on it. */
const MAX_GUESSES = 10_000;

/** Finds the one outcome that meets all rules, whatever order they come in. */
export function solve<T>(rules: Rules<T>): Solution<T> {
  const exists: Known<T> = new Map();
  const conflicts: Conflict<T>[] = [];
  deduce(rules, [...rules.keys()], exists);
  for (const items of circles(rules, exists)) {
    const outcome = search(rules, items, exists);
    if (typeof outcome === 'string') conflicts.push({ kind: outcome, items });
    else for (const item of items) exists.set(item, outcome.get(item) === true);
  }
  deduce(rules, [...rules.keys()], exists);
  return { exists, conflicts };
}

/** Whether the item's demands are met, or `undefined` while that hangs on an undecided item. */
function judge<T>(rules: Rules<T>, item: T, known: Known<T>): boolean | undefined {
  let verdict: true | undefined = true;
  for (const demand of rules.get(item) ?? []) {
    const states = demand.among.map((other) => (rules.has(other) ? known.get(other) : true));
    const found = states.includes(true);
    if (!found && states.includes(undefined)) verdict = undefined;
    else if (found !== demand.exists) return false;
  }
  return verdict;
}

/** Adds to `known` all that follows from it. */
function deduce<T>(rules: Rules<T>, items: readonly T[], known: Known<T>): void {
  for (let before = -1; before !== known.size;) {
    before = known.size;
    for (const item of items) {
      const verdict = known.has(item) ? undefined : judge(rules, item, known);
      if (verdict !== undefined) known.set(item, verdict);
    }
  }
}

/** Groups the undecided items that wait for each other, without those that merely wait for such a group. */
function circles<T>(rules: Rules<T>, known: Known<T>): T[][] {
  let open = [...rules.keys()].filter((item) => !known.has(item));
  const awaitedBy = (item: T): T[] =>
    (rules.get(item) ?? []).flatMap((demand) => demand.among).filter((other) => rules.has(other) && !known.has(other));
  for (let before = -1; before !== open.length;) {
    before = open.length;
    const awaited = new Set(open.flatMap(awaitedBy));
    open = open.filter((item) => awaited.has(item));
  }

  let groups: T[][] = [];
  for (const item of open) {
    const linked = new Set([item, ...awaitedBy(item)]);
    const touching = groups.filter((group) => group.some((member) => linked.has(member)));
    for (const member of touching.flat()) linked.add(member);
    groups = [...groups.filter((group) => !touching.includes(group)), open.filter((member) => linked.has(member))];
  }
  return groups;
}

/** Tries both answers for each item of a circle, and stops at the second outcome that holds. */
function search<T>(rules: Rules<T>, items: readonly T[], decided: Known<T>): Known<T> | Conflict<T>['kind'] {
  const pending = [decided];
  let outcome: Known<T> | undefined;
  let guesses = 0;
  for (let guess = pending.pop(); guess; guess = pending.pop()) {
    if (++guesses > MAX_GUESSES) return 'too-tangled';
    const known = guess;
    deduce(rules, items, known);
    if (items.some((item) => known.has(item) && judge(rules, item, known) === !known.get(item))) continue;
    const next = items.find((item) => !known.has(item));
    if (next !== undefined) pending.push(new Map(known).set(next, true), new Map(known).set(next, false));
    else if (outcome) return 'ambiguous';
    else outcome = known;
  }
  return outcome ?? 'contradictory';
}

import { isPromise } from '../../platform/promises.js';
import { take, type Plan, type Shortcut } from './plan.js';
import { MAX_STATEMENTS, Source } from './source.js';
import { produce } from './steps.js';

/** Writes a simple plan out, with its dependents inlined and its singletons as constants. Gives the instance's variable. */
function emit(source: Source, { bean, inputs, report, refuse }: Plan, budget: { left: number }): string {
  const { statements } = source;
  const constant = source.constant.bind(source);
  const values = inputs.map(({ shortcut }) => {
    const { ready, inlinable } = shortcut!;
    if (ready !== undefined) return constant(ready);
    return inlinable && budget.left-- > 0
      ? emit(source, inlinable, budget)
      : source.assign(`${constant(shortcut)}.get()`);
  });
  const { recipe } = bean;
  const fields = recipe.kind === 'class' ? recipe.fields : [];
  const args = values.splice(0, values.length - fields.length).join(', ');
  const made = source.assign(
    recipe.kind === 'class'
      ? `new ${constant(recipe.type.class)}(${args})`
      : recipe.kind === 'function'
        ? `${constant(recipe.produce)}(${args})`
        : `${constant(produce)}(${constant(recipe)}, [${args}])`,
  );
  if (recipe.kind !== 'class')
    statements.push(`if (${constant(isPromise)}(${made})) ${constant(refuse)}(${constant(bean)}, ${made});`);
  fields.forEach((field, index) =>
    statements.push(
      field.shape.privateAccess
        ? `${constant(field)}.write(${made}, ${values[index]});`
        : `${made}[${constant(field.name)}] = ${values[index]};`,
    ),
  );
  if (report && bean.dependent) statements.push(`${constant(report)}(${made});`);
  return made;
}

/** Where code generation is forbidden, the commonest plan gets a closure. Spreading an array would be much slower. */
function enclose({ bean: { recipe, dependent }, inputs, report }: Plan): (() => unknown) | undefined {
  if (recipe.kind !== 'class' || recipe.fields.length > 0 || (report && dependent)) return undefined;
  const Target = recipe.type.class as new (...args: unknown[]) => unknown;
  const shortcuts = inputs.map(({ shortcut }) => shortcut!);
  const [a, b, c] = shortcuts as [Shortcut, Shortcut, Shortcut];
  const byArity = [
    (): unknown => new Target(),
    (): unknown => new Target(take(a)),
    (): unknown => new Target(take(a), take(b)),
    (): unknown => new Target(take(a), take(b), take(c)),
  ];
  return byArity[inputs.length] ?? ((): unknown => new Target(...shortcuts.map(take)));
}

/** One function that does what the interpreter would for a simple plan. Gives `undefined` if the interpreter must go on. */
export function compile(plan: Plan): (() => unknown) | undefined {
  const source = new Source();
  return source.compile('', emit(source, plan, { left: MAX_STATEMENTS })) ?? enclose(plan);
}

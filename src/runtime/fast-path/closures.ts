import { take, type Binding, type Plan, type Supplier } from '../creation/binding.js';

type Constructor = new (...args: unknown[]) => unknown;

// Spreading an array is several times slower than a call of fixed arity.
function constructorClosure(Target: Constructor, inputs: readonly Supplier[]): () => unknown {
  const [a, b, c, d] = inputs as [Supplier, Supplier, Supplier, Supplier];
  switch (inputs.length) {
    case 0:
      return () => new Target();
    case 1:
      return () => new Target(take(a));
    case 2:
      return () => new Target(take(a), take(b));
    case 3:
      return () => new Target(take(a), take(b), take(c));
    case 4:
      return () => new Target(take(a), take(b), take(c), take(d));
    default:
      return () => new Target(...inputs.map(take));
  }
}

/** Follows a plan without generating code. */
export function closureFor({ target, constructs, inputs, fields, refusePromise }: Plan): () => unknown {
  if (!constructs) {
    return () => {
      const product = target(...inputs.map(take));
      return product instanceof Promise ? refusePromise(product) : product;
    };
  }
  const Target = target as unknown as Constructor;
  if (fields.length === 0) return constructorClosure(Target, inputs);
  const arity = inputs.length - fields.length;
  return () => {
    const values = inputs.map(take);
    const instance = new Target(...values.slice(0, arity));
    fields.forEach((field, index) => field.write(instance, values[arity + index]));
    return instance;
  };
}

/** Makes a plain bean that needs only shared ones. A singleton is made once, so a plan would cost more than it saves. */
export function constructOnce(this: Binding): unknown {
  const { bean, runtime } = this;
  const args = bean.arguments!.map((argument) => take(runtime.bindingOf(argument)));
  return Reflect.construct(bean.beanClass, args) as unknown;
}

import fc from 'fast-check';
import { Disposes, Inject, PostConstruct, PreDestroy, Produces, Singleton, annotate, token } from 'sinter';

const rarely = fc.nat(7).map((draw) => draw === 3);

/**
 * Random acyclic graphs: each node needs only nodes before it, each in one of three places. Initializers and hooks are
 * rare, because one of them keeps a bean, and all that depend on it, from being generated.
 */
export function graphs(scopes) {
  const need = fc.record({
    target: fc.nat(),
    place: fc.constantFrom(...Array(5).fill('constructor'), ...Array(4).fill('field'), 'initializer'),
  });
  const node = fc.record({
    scope: fc.constantFrom(...scopes),
    kind: fc.constantFrom('class', 'class', 'producer'),
    needs: fc.array(need, { maxLength: 3 }),
    postConstruct: rarely,
    destroyHook: rarely,
    async: fc.boolean(),
  });
  return fc.array(node, { minLength: 1, maxLength: 6, size: 'max' }).map((nodes) =>
    nodes.map((each, id) => ({
      ...each,
      id,
      needs: id === 0 ? [] : each.needs.map(({ target, place }) => ({ target: target % id, place })),
    })),
  );
}

/**
 * Turns a graph into classes. Every call that the container makes goes to `call(step, node, instance)`, and what that
 * returns is returned. With `allowAsync`, the last step of creating an `async` node is an async function.
 */
export function classesOf(graph, call, allowAsync = false) {
  const types = [];
  const classes = graph.map((node) => {
    const build = node.kind === 'class' ? classBean : producerBean;
    const { type, Class } = build(node, types, call, allowAsync && node.async);
    types.push(type);
    return Class;
  });
  return { types, classes };
}

function classBean(node, types, call, async) {
  const needs = (place) => node.needs.filter((need) => need.place === place).map(({ target }) => types[target]);
  class Node {
    id = node.id;
    given;
    wired;
    constructor(...given) {
      this.given = given;
      call('construct', node, this);
    }
    wire(...wired) {
      this.wired = wired;
      call('initialize', node, this);
    }
    start() {
      return call('start', node, this);
    }
    async startAsync() {
      await Promise.resolve();
      call('start', node, this);
    }
    stop() {
      return call('destroy', node, this);
    }
  }
  // A name that would break out of generated code, were names to become source text.
  const members = Object.fromEntries(needs('field').map((type, index) => [`field'"\`]);\n${index}`, [Inject(type)]]));
  if (needs('initializer').length > 0) members.wire = [Inject(...needs('initializer'))];
  if (node.postConstruct) members[async ? 'startAsync' : 'start'] = [PostConstruct()];
  if (node.destroyHook) members.stop = [PreDestroy()];
  return { type: Node, Class: annotate(Node, [node.scope(), Inject(...needs('constructor'))], members) };
}

function producerBean(node, types, call, async) {
  const type = token(`Product${node.id}`);
  class Producer {
    make(...given) {
      const product = { id: node.id, given };
      call('produce', node, product);
      return product;
    }
    async makeAsync(...given) {
      await Promise.resolve();
      return this.make(...given);
    }
    drop(product) {
      return call('destroy', node, product);
    }
  }
  const inject = node.needs.map(({ target }) => types[target]);
  const members = {
    [async ? 'makeAsync' : 'make']: [Produces(type, { inject }), node.scope()],
    ...(node.destroyHook && { drop: [Disposes(type)] }),
  };
  return { type, Class: annotate(Producer, node.id % 3 === 0 ? [] : [Singleton()], members) };
}

// These graphs have 2^200 paths, so a walk that follows paths, and not beans, never ends.
import assert from 'node:assert/strict';
import {
  annotate,
  ApplicationScoped,
  Bootstrap,
  Dependent,
  forward,
  Inject,
  PreDestroy,
  Singleton,
  token,
} from 'sinter';
import { test } from 'uvu';

const LAYERS = 200;

/** Two classes per layer, each injecting both of the layer below. The top layer comes first. */
function diamonds(scope, bottom = [], destroyed = []) {
  const classes = [];
  for (let layer = 0; layer < LAYERS; layer++) {
    const below = layer === 0 ? bottom : classes.slice(0, 2);
    const corner = () => {
      class Corner {
        constructor(
          readonly left: Corner | undefined = undefined,
          readonly right: Corner | undefined = undefined,
        ) {}
        stop() {
          destroyed.push(layer);
        }
      }
      return annotate(Corner, [scope(), Inject(...below)], { stop: [PreDestroy()] });
    };
    classes.unshift(corner(), corner());
  }
  return classes;
}

async function problemCodes(classes) {
  const problems = await new Bootstrap()
    .beanClasses(...classes)
    .validate()
    .then(
      () => [],
      (error) => error.problems,
    );
  return problems.map(({ code }) => code);
}

for (const [name, scope] of Object.entries({ Dependent, Singleton, ApplicationScoped })) {
  test(`diamonds of @${name} beans validate`, async () => {
    assert.deepEqual(await problemCodes(diamonds(scope)), []);
  });
}

test('a bean missing under the diamonds is reported once', async () => {
  assert.deepEqual(await problemCodes(diamonds(Dependent, [token('Missing')])), ['UNSATISFIED']);
});

test('a cycle through the diamonds is not reported once per path', async () => {
  const classes = diamonds(Singleton, [forward(() => classes[0])]);
  const codes = await problemCodes(classes);
  assert.deepEqual(new Set(codes), new Set(['CYCLE']));
  assert.ok(codes.length <= classes.length);
});

for (const method of ['get', 'getAsync']) {
  test(`${method}() builds diamonds of singletons once each, and close() destroys them from the top`, async () => {
    const destroyed = [];
    const classes = diamonds(Singleton, [], destroyed);
    const container = await new Bootstrap().beanClasses(...classes).initialize();
    const top = await container[method](classes[0]);
    await container.close();

    assert.ok(top.left.left === top.right.left);
    assert.equal(destroyed.length, 2 * LAYERS - 1);
    assert.deepEqual(
      destroyed,
      destroyed.toSorted((a, b) => b - a),
    );
  });
}

test.run();

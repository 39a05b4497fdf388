import assert from 'node:assert/strict';
import { annotate, Any, Bootstrap, forward, Inject, qualifier, Singleton, token, type Annotation } from 'sinter';
import { test } from 'uvu';
import { beans, boot, onlyProblem } from '../support/problems.js';

const Item = token<string>('Item');
const Filler = qualifier<number>('Filler');

/** So many beans of one type that the container looks them up by qualifier, not one by one. */
function crowded(items: Record<string, Annotation>) {
  const bootstrap = new Bootstrap();
  for (let index = 0; index < 40; index++) bootstrap.value(Item, `filler ${index}`, Filler(index));
  for (const [item, annotation] of Object.entries(items)) bootstrap.value(Item, item, annotation);
  return bootstrap.initialize();
}

test('QUAL-03 among many beans of a type, each is found by its value', async () => {
  await using container = await crowded({});
  for (let index = 0; index < 40; index++) assert.equal(container.get(Item, Filler(index)), `filler ${index}`);
  assert.ok(container.select(Item, Filler(40)).isUnsatisfied());
  assert.equal([...container.select(Item, Any)].length, 40);
});

test('QUAL-03 among many beans of a type, nonbinding members are ignored', async () => {
  const Widget = qualifier<{ kind?: string; label?: string }>('Widget', { nonbinding: ['label'] });
  await using container = await crowded({ knob: Widget({ kind: 'knob', label: 'a' }), bare: Widget({ label: 'a' }) });
  assert.equal(container.get(Item, Widget({ kind: 'knob', label: 'b' })), 'knob');
  assert.equal(container.get(Item, Widget({})), 'bare');
});

test('QUAL-03 among many beans of a type, objects and arrays match by content, whatever the key order', async () => {
  const At = qualifier<object>('At');
  await using container = await crowded({
    first: At({ city: 'Oslo', street: 'Storgata', floor: 1 }),
    second: At({ city: 'Oslo', street: 'Storgata', floor: 2 }),
    list: At(['a', 'b']),
  });
  assert.equal(container.get(Item, At({ floor: 2, street: 'Storgata', city: 'Oslo' })), 'second');
  assert.equal(container.get(Item, At(['a', 'b'])), 'list');
  assert.ok(container.select(Item, At(['b', 'a'])).isUnsatisfied());
});

test('QUAL-03 among many beans of a type, classes and their instances match by identity', async () => {
  const For = qualifier<object>('For');
  const epoch = new Date(0);
  await using container = await crowded({ class: For(Date), instance: For(epoch) });
  assert.deepEqual([container.get(Item, For(Date)), container.get(Item, For(epoch))], ['class', 'instance']);
  assert.ok(container.select(Item, For(new Date(0))).isUnsatisfied());
});

function chainOfDependents(length: number) {
  const links: (new () => object)[] = [class {}];
  while (links.length < length) links.unshift(annotate(class {}, [Inject(links[0]!)]));
  return links;
}

test('a chain of 256 dependent beans works, and one of 257 is a problem', async () => {
  const longest = chainOfDependents(256);
  await using container = await boot(...longest);
  assert.ok(container.get(longest[0]!) instanceof longest[0]!);
  const problem = await onlyProblem(beans(...chainOfDependents(257)), /more than 256 dependent beans/);
  assert.equal(problem.code, 'TOO_DEEP');
});

test('two cycles through one bean are one problem', async () => {
  @Singleton()
  class Hub {
    @Inject(forward(() => Left)) left!: unknown;
    @Inject(forward(() => Right)) right!: unknown;
  }
  class Left {
    @Inject(Hub) hub!: Hub;
  }
  class Right {
    @Inject(Hub) hub!: Hub;
  }
  assert.equal((await onlyProblem(beans(Hub, Left, Right))).code, 'CYCLE');
});

test.run();

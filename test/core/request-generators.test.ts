import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import { ActivateRequestContext, annotate, Bootstrap, Inject, PreDestroy, RequestScoped, Singleton } from 'sinter';
import { test } from 'uvu';

async function setUp() {
  const ended: number[] = [];
  let count = 0;
  const User = annotate(
    class {
      id = ++count;
      end() {
        ended.push(this.id);
      }
    },
    [RequestScoped()],
    { end: [PreDestroy()] },
  );
  class Feed {
    user: any;
    async *rows(fails = false) {
      try {
        yield this.user.id;
        await tick();
        if (fails) throw new Error('broken');
        yield this.user.id;
      } finally {
        ended.push(-this.user.id);
      }
    }
    *lines() {
      yield this.user.id;
      yield this.user.id;
    }
    currentUser() {
      return this.user;
    }
    traced() {
      return Feed.prototype.rows.call(this);
    }
  }
  annotate(Feed, [Singleton(), ActivateRequestContext()], { user: [Inject(User)] });
  const container = await new Bootstrap().beanClasses(User, Feed).initialize();
  return { container, feed: container.get(Feed), ended, User };
}

test('SCOPE-18 each step of a generator runs in the one request that its method opened', async () => {
  const { container, feed, ended, User } = await setUp();
  const [first, second] = [feed.rows(), feed.traced()];
  const seen: unknown[] = [];
  for (const rows of [first, second, first, second]) seen.push((await rows.next()).value);
  assert.deepEqual([seen, ended], [[1, 2, 1, 2], []]);
  assert.throws(() => container.get(User).id, { code: 'CONTEXT_NOT_ACTIVE' });
  assert.deepEqual(
    [await first.next(), await first.next(), ended],
    [{ value: undefined, done: true }, { value: undefined, done: true }, [-1, 1]],
  );
  assert.deepEqual([[...feed.lines()], ended.at(-1)], [[3, 3], 3]);
});

test('SCOPE-18 the request ends when the generator is closed or fails', async () => {
  const { feed, ended } = await setUp();
  for await (const _ of feed.rows()) break;
  await assert.rejects(async () => {
    for await (const _ of feed.rows(true));
  }, /broken/);
  assert.deepEqual(ended, [-1, 1, -2, 2]);
});

test('SCOPE-18 close() waits for a generator that has begun, and not for one that never did', async () => {
  const { container, feed, ended } = await setUp();
  const rows = feed.rows();
  feed.rows();
  await rows.next();
  const closed = container.close({ timeout: Infinity });
  await tick();
  assert.deepEqual([(await rows.next()).value, container.running], [1, true]);
  await rows.next();
  await closed;
  assert.deepEqual(ended, [-1, 1]);
});

test('SCOPE-18 a closing container refuses the first step of a generator, as it does any new request', async () => {
  const { container, feed, ended } = await setUp();
  const [rows, lines, unread] = [feed.rows(), feed.lines(), feed.rows()];
  const closed = container.close({ timeout: Infinity });
  assert.throws(() => lines.next(), /accepts no new request/);
  await assert.rejects(rows.next(), /accepts no new request/);
  const done = { value: undefined, done: true };
  assert.deepEqual([await rows.next(), await unread.return()], [done, done]);
  await closed;
  assert.deepEqual(ended, []);
});

test('a method that returns a proxy does not create its instance', async () => {
  const { container, feed, ended, User } = await setUp();
  assert.equal(feed.currentUser(), container.get(User));
  assert.deepEqual(ended, []);
});

test.run();

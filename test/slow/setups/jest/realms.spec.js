// Jest runs tests in a realm of their own, where a promise from one of Node's modules is no instance of Promise.
const { existsSync, promises } = require('node:fs');
const { Bootstrap, PreDestroy, Singleton, annotate } = require('sinter');

test("close() awaits a hook that returns a promise of Node's", async () => {
  let writing;
  let isWritten = false;
  class Journal {
    flush() {
      writing = promises.writeFile('journal.txt', 'closed').then(() => (isWritten = true));
      return writing;
    }
  }
  annotate(Journal, [Singleton()], { flush: [PreDestroy()] });
  const container = await new Bootstrap().beanClasses(Journal).initialize();
  container.get(Journal);
  await container.close();
  expect(writing).not.toBeInstanceOf(Promise);
  expect([isWritten, existsSync('journal.txt')]).toEqual([true, true]);
});

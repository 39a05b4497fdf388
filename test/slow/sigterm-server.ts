// The child process of sigterm.test.ts. Its one request lasts until a line arrives on standard input.
import { once } from 'node:events';
import { Bootstrap, Inject, PreDestroy, RequestScoped, Singleton } from 'sinter';
import { http } from 'sinter/http';
import { frameworks, listen, until } from '../servers/frameworks.js';

@Singleton()
class Pool {
  @PreDestroy() end() {
    console.log('pool destroyed');
  }
}

@Singleton()
@Inject(Pool)
class Repository {
  constructor(readonly pool: Pool) {}
  @PreDestroy() async end() {
    await new Promise((resolve) => setTimeout(resolve, 10));
    console.log('repository destroyed');
  }
}

@RequestScoped()
@Inject(Repository)
class Visit {
  text = '';
  constructor(readonly repository: Repository) {}
  @PreDestroy() end() {
    console.log('visit destroyed');
  }
}

const container = await new Bootstrap()
  .beanClasses(Visit, Repository, Pool)
  .extensions(http())
  .closeOnSignals()
  .initialize();

const server = await frameworks[process.argv[2]](container, async (body) => {
  container.get(Visit).text = body;
  console.log('handling');
  await until(() => container.closing);
  console.log('closing');
  await once(process.stdin, 'data');
  return container.get(Visit).text;
});
console.log(`listening on http://127.0.0.1:${(await listen(server)).port}`);

import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import { Bootstrap, Inject, PreDestroy, RequestScoped, Singleton } from 'sinter';
import { HttpRequest, http } from 'sinter/http';
import { frameworks, listen, until } from '../servers/frameworks.js';

const REQUESTS = 10_000;
const AT_A_TIME = 200;

for (const name of ['Express', 'Fastify', 'node:http']) {
  test(`${name}: 10,000 requests, a tenth aborted and a tenth throwing, keep and free their own beans`, async () => {
    const counts = { created: 0, destroyed: 0, intact: 0, answered: 0, failed: 0, aborted: 0 };
    const clients = new Map<string, AbortController>();
    const errors = [];

    @RequestScoped()
    @Inject(HttpRequest)
    class Visit {
      readonly id;
      ended = false;
      constructor(request: HttpRequest) {
        this.id = String(request.headers['x-id']);
        counts.created++;
      }
      @PreDestroy() end() {
        this.ended = true;
        counts.destroyed++;
      }
    }

    @Singleton()
    @Inject(Visit)
    class Service {
      constructor(private readonly visit: Visit) {}
      async handle(body: string) {
        const id = body.trim();
        const before = this.visit.id;
        clients.get(id)?.abort();
        await sleep(Number(id) % 7);
        if (before === id && this.visit.id === id && !this.visit.ended) counts.intact++;
        if (id.endsWith('5')) throw new Error(`failed ${this.visit.id}`);
        return this.visit.id;
      }
    }

    await using container = await new Bootstrap()
      .beanClasses(Visit, Service)
      .extensions(http())
      .onError((error) => errors.push(error))
      .initialize();
    await using server = await listen(await frameworks[name](container, (body) => container.get(Service).handle(body)));

    const send = async (id: string) => {
      if (id.endsWith('0')) clients.set(id, new AbortController());
      const answer = server.post(id.padEnd(2000), { headers: { 'x-id': id }, signal: clients.get(id)?.signal });
      if (clients.has(id)) {
        await assert.rejects(answer, { name: 'AbortError' });
        counts.aborted++;
      } else if (id.endsWith('5')) {
        assert.deepEqual(await answer, { status: 500, text: `failed ${id}` });
        counts.failed++;
      } else {
        assert.deepEqual(await answer, { status: 200, text: id });
        counts.answered++;
      }
    };
    let next = 0;
    const client = async () => {
      while (next < REQUESTS) await send(String(next++));
    };
    await Promise.all(Array.from({ length: AT_A_TIME }, client));

    // Before close(), which would hide a request that never ends.
    await until(() => counts.destroyed >= REQUESTS);
    await container.close();
    const all = { created: REQUESTS, destroyed: REQUESTS, intact: REQUESTS };
    assert.deepEqual(counts, { ...all, answered: 8000, failed: 1000, aborted: 1000 });
    assert.deepEqual(errors, []);
  });
}

test.run();

// One fetch handler for every runtime that serves them. test/support/setups.ts has the client's side.
import { Bootstrap, Inject, PreDestroy, RequestScoped } from 'sinter';
import { FetchRequest, withRequestScope } from 'sinter/fetch';
import { http } from 'sinter/http';

const ended: string[] = [];
let mayFinish = false;

@RequestScoped()
@Inject(FetchRequest)
class Visitor {
  readonly name: string;

  constructor(request: Request) {
    this.name = new URL(request.url).searchParams.get('name')!;
  }

  @PreDestroy() leave() {
    ended.push(this.name);
  }
}

const container = await new Bootstrap().beanClasses(Visitor).extensions(http()).initialize();
const visitor = container.get(Visitor);

async function speak(controller: ReadableStreamDefaultController) {
  const say = (text: string) => controller.enqueue(new TextEncoder().encode(text));
  say(`${visitor.name} begins, `);
  // Polled, since workerd lets no request wait for a promise of another.
  while (!mayFinish) await new Promise((resolve) => setTimeout(resolve, 10));
  say(`${visitor.name} ends`);
  controller.close();
}

export default {
  fetch: withRequestScope(container, (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === '/stream') return new Response(new ReadableStream({ start: (stream) => void speak(stream) }));
    if (pathname === '/finish') mayFinish = true;
    return new Response(ended.sort().join());
  }),
};

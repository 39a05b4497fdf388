import { Bootstrap, RequestScoped } from 'sinter';
import { withRequestScope } from 'sinter/fetch';

export const runtime = 'edge';

@RequestScoped()
class Counter {
  count = 0;
}

export async function GET(request: Request) {
  const container = await new Bootstrap().beanClasses(Counter).initialize();
  const counter = container.get(Counter);
  const count = withRequestScope(container, () => new Response(String(++counter.count)));
  return Response.json([await (await count(request)).text(), await (await count(request)).text()]);
}

import express from 'express';
import { Bootstrap } from 'sinter';
import { SessionScoped, holdRequest, http, requestScope } from 'sinter/http';

@SessionScoped()
class Cart {
  readonly items: string[] = [];
}

await using container = await new Bootstrap().beanClasses(Cart).extensions(http()).initialize();

const app = express();
// Your session middleware comes first. This one takes the id that it has verified.
app.use(requestScope(container, { session: (request: express.Request) => request.res?.locals.sessionId }));
app.use(express.text());
app.post(
  '/cart',
  holdRequest(async (request: express.Request, response: express.Response) => {
    container.get(Cart).items.push(request.body);
    response.json(container.get(Cart).items);
  }),
);

import { createServer } from 'node:http';
import { Bootstrap } from 'sinter';
import { requestScope } from 'sinter/http';

await using container = await new Bootstrap().initialize();
const scope = requestScope(container);

export const server = createServer((request, response) => {
  scope(request, response, async (error) => {
    if (error) throw error;
    response.end('hello');
  });
});

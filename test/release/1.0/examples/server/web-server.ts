import Fastify from 'fastify';
import { Container, Inject, PreDestroy, Singleton } from 'sinter';
import { fastifyRequestScope } from 'sinter/http';
import { Orders } from './orders.js';

const checkoutSchema = {
  body: {
    type: 'object',
    required: ['item', 'quantity'],
    properties: {
      item: { type: 'string', pattern: '^[\\w -]{1,100}$' },
      quantity: { type: 'integer', minimum: 1, maximum: 1000 },
    },
  },
};

/** The routes. It is a bean so that closing the container also stops it. */
@Singleton()
@Inject(Container, Orders)
export class WebServer {
  // The container has waited for the requests by the time it destroys this bean.
  readonly #app = Fastify({ logger: { level: 'error' }, forceCloseConnections: true });

  constructor(
    private readonly container: Container,
    private readonly orders: Orders,
  ) {}

  /** Resolves with the server's address. */
  async listen(port: number): Promise<string> {
    await this.#app.register(fastifyRequestScope(this.container));
    this.#app.get('/orders', () => this.orders.mine());
    this.#app.post<{ Body: { item: string; quantity: number } }>(
      '/orders',
      { schema: checkoutSchema },
      async ({ body }, reply) => {
        const order = await this.orders.checkout(body.item, body.quantity);
        reply.code(201);
        return order;
      },
    );
    return this.#app.listen({ port, host: '127.0.0.1' });
  }

  @PreDestroy()
  async stop(): Promise<void> {
    await this.#app.close();
    console.log('server stopped');
  }
}

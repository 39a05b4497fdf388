import Fastify from 'fastify';
import { Bootstrap, Inject, RequestScoped, Singleton } from 'sinter';
import { HttpRequest, fastifyRequestScope, http } from 'sinter/http';

@RequestScoped()
@Inject(HttpRequest)
class Visitor {
  readonly language: string;
  constructor(request: HttpRequest) {
    this.language = request.headers['accept-language'] ?? 'en';
  }
}

@Singleton()
@Inject(Visitor)
class Greeter {
  constructor(private readonly visitor: Visitor) {}
  greet(): string {
    return this.visitor.language.startsWith('fr') ? 'bonjour' : 'hello';
  }
}

await using container = await new Bootstrap().beanClasses(Visitor, Greeter).extensions(http()).initialize();

const app = Fastify();
await app.register(fastifyRequestScope(container));
app.get('/', async () => container.get(Greeter).greet());

console.log((await app.inject({ url: '/', headers: { 'accept-language': 'fr' } })).body);
await app.close();

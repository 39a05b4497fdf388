import { Bootstrap, Inject, Singleton } from 'sinter';
import { xmlBeans } from 'sinter/xml';

class Queue {
  capacity = 10;
}

@Singleton()
class Mailer {
  host = 'localhost';
  port = 25;
  admins: string[] = [];
  @Inject(Queue) queue!: Queue;
}

await using container = await new Bootstrap()
  .beanClasses(Mailer)
  .extensions(xmlBeans({ files: ['beans.xml'], packages: { mail: { Mailer, Queue } } }))
  .initialize();

const { host, port, admins, queue } = container.get(Mailer);
console.log(host, port + 1, admins, queue.capacity);

// Opens XML files, and prints the beans that they describe.
import { Bootstrap, Inject, qualifier, token } from 'sinter';
import { xmlBeans } from 'sinter/xml';

const Region = qualifier<string>('Region');
const Transport = token<object>('Transport');
const Session = token<string>('Session');

class Sent {}

class Office {
  city = '';
}

class Queue {
  capacity = 10;
}

class Mailer {
  host = 'localhost';
  port = 25;
  secure = false;
  signature = '';
  retries: unknown = undefined;
  admins: string[] = [];
  ports = [0];
  domains = new Set<string>();
  headers = new Map<string, string>();
  aliases = {};
  @Inject(Queue) queue!: Queue;
  @Inject(Queue) overflow!: Queue;
}

class Sender {
  constructor(
    readonly queue: Queue,
    readonly attempts: number,
  ) {}

  openSession(mailer: Mailer): string {
    return `session with ${mailer.host}`;
  }

  note(event: Sent): void {
    console.log('heard', event);
  }
}

await using container = await new Bootstrap()
  .beanClasses(Mailer, Queue, Sender)
  .extensions(
    xmlBeans({
      files: ['beans.xml', new URL('latin1.xml', import.meta.url), { path: 'absent.xml', optional: true }],
      packages: { mail: { Mailer, Office, Queue, Region, Sender, Sent, Session, Transport } },
    }),
  )
  .initialize();

console.log(container.get(Mailer), container.get(Mailer) === container.get(Mailer));
console.log(container.get(Transport), container.get(Session), container.get(Office), container.get(Queue));
console.log(container.beanManager.getBeansByName('sender').length, container.emitter().fire(new Sent()));

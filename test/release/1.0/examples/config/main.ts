// Try: MAIL_ENABLED=yes SINTER_PROFILE=dev npx tsx examples/config/main.ts
import { Bootstrap, dep, Implements, Inject, Singleton, token } from 'sinter';
import { config, ConfigProperty, converter, IfProperty, listOf } from 'sinter/config';
import { DefaultBean, defaults } from 'sinter/defaults';

interface Mailer {
  describe(): string;
}
const Mailer = token<Mailer>('Mailer');

@DefaultBean()
@Implements(Mailer)
class SilentMailer implements Mailer {
  describe(): string {
    return 'mail is off';
  }
}

@IfProperty('mail.enabled')
@Implements(Mailer)
class AdminMailer implements Mailer {
  @Inject(listOf(String)) @ConfigProperty({ name: 'mail.admins' }) admins!: string[];

  describe(): string {
    return `mail goes to ${this.admins.join(' and ')}`;
  }
}

@Singleton()
@Inject(dep(URL, ConfigProperty({ name: 'db.url' })), dep(Number, ConfigProperty({ name: 'db.max-size' })))
class Pool {
  constructor(
    readonly url: URL,
    readonly size: number,
  ) {}
}

await using container = await new Bootstrap()
  .beanClasses(SilentMailer, AdminMailer, Pool)
  .extensions(
    config({
      files: [new URL('app.yaml', import.meta.url), { path: new URL('.env', import.meta.url), optional: true }],
      converters: [converter(URL, (text) => new URL(text))],
    }),
    defaults(),
  )
  .initialize();

const pool = container.get(Pool);
console.log(`${pool.size} connections to ${pool.url.host}`);
console.log(container.get(Mailer).describe());

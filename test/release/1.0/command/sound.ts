import {
  Alternative,
  ApplicationScoped,
  Bootstrap,
  Emitter,
  Implements,
  Inject,
  Observes,
  Produces,
  Singleton,
  token,
} from 'sinter';

export const Mailer = token<object>('Mailer');
const Host = token<string>('Host');

class Placed {}
class Cancelled {}

class Settings {
  @Produces(Host) host(): string {
    return 'localhost';
  }
}

@ApplicationScoped()
@Implements(Mailer)
@Inject(Host)
class SmtpMailer {
  constructor(readonly host: string) {}
}

@Alternative()
@Implements(Mailer)
class FakeMailer {}

@Singleton()
@Inject(Mailer)
export class Receipts {
  @Inject(Emitter.of(Cancelled)) cancelled!: Emitter<Cancelled>;

  constructor(readonly mailer: object) {}

  @Observes(Placed) send(_event: Placed): void {}
}

export default new Bootstrap().beanClasses(Settings, SmtpMailer, FakeMailer, Receipts);

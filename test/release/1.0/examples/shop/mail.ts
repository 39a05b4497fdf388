import { ApplicationScoped, Implements, token } from 'sinter';
import { DefaultBean } from 'sinter/defaults';

export interface Mailer {
  /** Resolves with a note on where the mail went. */
  send(to: string, subject: string): Promise<string>;
}
export const Mailer = token<Mailer>('Mailer');

/** What a library would ship: it serves only while the application has no mailer of its own. */
@ApplicationScoped()
@DefaultBean()
@Implements(Mailer)
export class ConsoleMailer implements Mailer {
  async send(to: string, subject: string): Promise<string> {
    console.log(`mail to ${to}: ${subject}`);
    return 'printed by ConsoleMailer';
  }
}

@ApplicationScoped()
@Implements(Mailer)
export class OutboxMailer implements Mailer {
  readonly outbox: { to: string; subject: string }[] = [];

  async send(to: string, subject: string): Promise<string> {
    this.outbox.push({ to, subject });
    return `queued for ${to} by OutboxMailer`;
  }
}

import { annotate, Implements, Inject, Produces } from 'sinter/strict';
import { Clock, Mailer } from '../fixtures/model.js';

@Implements(Mailer)
export class Mute {}

export class Producers {
  @Produces(Clock) missing(): Clock | undefined {
    return undefined;
  }
}

class Plain {
  mailer!: Mailer;
  constructor(_clock: Clock) {}
}
annotate(Plain, [Inject(Mailer)]);
annotate(Plain, [], { mailer: [Inject(Clock)] });
annotate(Plain, [], { mailre: [Inject(Mailer)] });

import { Inject, optional } from 'sinter';
import { Clock, Mailer } from '../fixtures/model.js';

@Inject(Clock, Clock)
export class WrongType {
  constructor(_clock: Clock, _mailer: Mailer) {}
}

@Inject(Clock)
export class TooFew {
  constructor(_clock: Clock, _mailer: Mailer) {}
}

@Inject(Clock, Mailer)
export class TooMany {
  constructor(_clock: Clock) {}
}

@Inject(optional(Clock))
export class NotOptional {
  constructor(_clock: Clock) {}
}

export class Members {
  @Inject(Clock) field!: Mailer;
  @Inject(Mailer, Clock) method(_clock: Clock, _mailer: Mailer) {}
}

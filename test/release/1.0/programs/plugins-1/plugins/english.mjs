import { annotate, Named } from 'sinter';

export class English {
  hello = 'Hello';
}
annotate(English, [Named('greeting')]);

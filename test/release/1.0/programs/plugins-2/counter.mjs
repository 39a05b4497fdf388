import { annotate, Observes } from 'sinter';

export class Counter {
  count(word) {
    console.log(`${word} has ${word.length} letters`);
  }
}
annotate(Counter, [], { count: [Observes(String)] });

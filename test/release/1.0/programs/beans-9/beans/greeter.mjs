import { Named, annotate } from 'sinter';

export class Greeter {}
annotate(Greeter, [Named()]);

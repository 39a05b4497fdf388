import { Singleton } from 'sinter';

@Singleton()
export class Greeter {}

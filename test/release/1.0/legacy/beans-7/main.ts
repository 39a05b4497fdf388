import { Bootstrap, Named, Singleton } from 'sinter';

class Speaker {
  say(text: string) {
    console.log(text);
  }
}

@Singleton()
class Host {
  constructor(
    private readonly speaker: Speaker,
    @Named('greeting') private readonly greeting: string,
  ) {}
  welcome() {
    this.speaker.say(this.greeting);
  }
}

await using container = await new Bootstrap()
  .beanClasses(Speaker, Host)
  .value(String, 'hello', Named('greeting'))
  .initialize();
container.get(Host).welcome();

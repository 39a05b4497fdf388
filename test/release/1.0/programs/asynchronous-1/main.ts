import { Bootstrap, Singleton } from 'sinter';
import { Asynchronous, asynchronous } from 'sinter/asynchronous';

@Singleton()
class Thumbnails {
  @Asynchronous()
  async render(picture: string): Promise<void> {
    console.log(`rendered ${picture}`);
  }
}

const container = await new Bootstrap()
  .beanClasses(Thumbnails)
  .extensions(asynchronous({ concurrency: 1 }))
  .initialize();

void container.get(Thumbnails).render('a.png');
void container.get(Thumbnails).render('b.png');
console.log('queued');
await container.close();

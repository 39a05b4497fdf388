import { Bootstrap, Implements, token } from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';

const Cache = token<{ kind: string }>('Cache');

@DefaultBean()
@Implements(Cache)
class MemoryCache {
  kind = 'memory';
}

@Implements(Cache)
class DiskCache {
  kind = 'disk';
}

const library = new Bootstrap().beanClasses(MemoryCache).extensions(defaults());

await using plain = await library.initialize();
console.log(plain.get(Cache).kind);

await using custom = await library.copy().beanClasses(DiskCache).initialize();
console.log(custom.get(Cache).kind);

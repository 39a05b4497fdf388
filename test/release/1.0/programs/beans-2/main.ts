import { Bootstrap, Inject, dep, qualifier } from 'sinter';

const Region = qualifier<'eu' | 'us'>('Region');

abstract class Bucket {
  abstract host: string;
}

@Region('eu')
class Frankfurt extends Bucket {
  host = 'fra';
}

@Region('us')
class Oregon extends Bucket {
  host = 'pdx';
}

@Inject(dep(Bucket, Region('eu')))
class Backup {
  @Inject(Bucket) @Region('us') target!: Bucket;
  constructor(readonly source: Bucket) {}
}

await using container = await new Bootstrap().beanClasses(Frankfurt, Oregon, Backup).initialize();
const { source, target } = container.get(Backup);
console.log(source.host, '->', target.host);

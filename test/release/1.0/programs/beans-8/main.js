import { Bootstrap, Inject, PostConstruct, Singleton, annotate } from 'sinter';

class Report {
  constructor(day) {
    this.day = day;
  }
  announce() {
    console.log('report for', this.day.getUTCFullYear());
  }
}
annotate(Report, [Singleton(), Inject(Date)], { announce: [PostConstruct()] });

const container = await new Bootstrap().beanClasses(Report).value(Date, new Date(0)).initialize();
container.get(Report);
await container.close();

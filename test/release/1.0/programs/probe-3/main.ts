import { writeFile } from 'node:fs/promises';
import { Bootstrap } from 'sinter';
import { renderReport } from 'sinter/probe';

class Checkout {}

const deployment = await new Bootstrap().beanClasses(Checkout).inspect();
await writeFile('report.html', renderReport(deployment, { title: 'shop' }));

import { Bootstrap } from 'sinter';
import { probe } from 'sinter/probe';

class Checkout {}

const inspector = probe({ port: 0 }); // 0 picks a free port
const container = await new Bootstrap().beanClasses(Checkout).extensions(inspector).initialize();
console.log(`Probe is at ${inspector.url}`);

await container.close(); // closes the port too

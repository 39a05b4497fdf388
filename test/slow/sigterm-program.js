// The child process of sigterm-signals.test.ts. Its arguments switch parts on, and its input lets waiting hooks go on.
import { once } from 'node:events';
import {
  Bootstrap,
  Eager,
  Inject,
  Observes,
  PostConstruct,
  PreDestroy,
  Shutdown,
  Singleton,
  Startup,
  annotate,
} from 'sinter';

const has = (name) => process.argv.includes(name);
const options = JSON.parse(process.argv.find((argument) => argument.startsWith('{')) ?? '{}');
const waitForInput = () => once(process.stdin, 'data');
process.stdin.resume();
if (has('own-listener')) process.on('SIGINT', () => console.log('signalled'));

async function addSignalExit() {
  (await import('signal-exit')).onExit(() => console.log('signal-exit ran'));
}

class Lock {
  async release() {
    console.log('releasing');
    if (has('blocking-hook')) {
      process.kill(process.pid, 'SIGINT');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    }
    if (has('slow-hook')) await waitForInput();
    if (has('failing-hook')) throw new Error('stuck');
    console.log('released');
  }
}
annotate(Lock, [Singleton(), Eager()], { release: [PreDestroy()] });

class Database {
  async connect() {
    console.log('connecting');
    await waitForInput();
    if (has('failing-boot')) throw new Error('refused');
  }
  disconnect() {
    console.log('disconnected');
  }
}
annotate(Database, [Singleton(), Inject(Lock)], { connect: [PostConstruct()], disconnect: [PreDestroy()] });

class Server {
  start() {
    console.log('Startup');
  }
  stop() {
    console.log('Shutdown');
  }
}
annotate(Server, [Singleton()], { start: [Observes(Startup)], stop: [Observes(Shutdown)] });

if (has('signal-exit-first')) await addSignalExit();
const bootstrap = new Bootstrap()
  .beanClasses(Lock, ...(has('slow-boot') ? [Database, Server] : []))
  .onError((error) => console.log(`error: ${(error.errors?.[0] ?? error).message}`))
  .closeOnSignals(options);
if (has('sync-boot')) bootstrap.observe(Startup, () => process.kill(process.pid, 'SIGTERM'));
const container = has('sync-boot') ? bootstrap.initializeSync() : await bootstrap.initialize();
if (has('signal-exit-last')) await addSignalExit();
if (has('endless-request')) void container.runInRequest(() => new Promise(() => {}));
console.log('ready');

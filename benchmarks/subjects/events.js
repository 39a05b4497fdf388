// One event to five observers, each a method of a class of its own that adds to a count.
import assert from 'node:assert/strict';
import { EventEmitter } from 'eventemitter3';
import { annotate, Bootstrap, Observes, ObservesAsync, RequestScoped, Singleton } from 'sinter';
import { compileEach } from '../graphs.js';

class Tick {
  count = 0;
}

function observerClasses(async) {
  const source = (step) => `class Observer${step} { step = ${step};
    ${async ? 'async' : ''} on(tick) { tick.count = (tick.count + this.step) & 0xffff; } }`;
  return compileEach([1, 2, 4, 8, 16], source);
}

const listenersOf = (classes) => classes.map((Class) => Class.prototype.on.bind(new Class()));

/** Each takes the observers' classes, and gives the function that delivers an event. */
const senders = {
  async sinter(classes, async, style) {
    const observes = async ? ObservesAsync : Observes;
    const beans = classes.map((Class) => annotate(Class, [Singleton()], { on: [observes(Tick)] }));
    if (style === 'with a request bean') beans.push(annotate(class Unused {}, [RequestScoped()]));
    const emitter = (await new Bootstrap().beanClasses(...beans).initialize()).emitter(Tick);
    return async ? (tick) => emitter.fireAsync(tick) : (tick) => emitter.fire(tick);
  },

  eventemitter3(classes) {
    const emitter = new EventEmitter();
    for (const Class of classes) emitter.on('tick', Class.prototype.on, new Class());
    return (tick) => emitter.emit('tick', tick);
  },

  async emittery(classes, _async, method) {
    const { Emittery } = await import('../peers/emittery.js');
    const emitter = new Emittery();
    for (const listener of listenersOf(classes)) emitter.on('tick', listener);
    return (tick) => emitter[method]('tick', tick);
  },

  loop(classes) {
    const listeners = listenersOf(classes);
    return async (tick) => {
      for (const listener of listeners) await listener(tick);
    };
  },
};

export async function fire({ contender, style, async }) {
  const send = await senders[contender](observerClasses(async), async, style);
  const tick = new Tick();
  const check = async () => {
    tick.count = 0;
    await send(tick);
    assert.equal(tick.count, 1 + 2 + 4 + 8 + 16, 'each observer must run once');
  };
  return { run: () => send(tick), async, check };
}

import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { Later } from '../../runtime/later.js';
import type { Bean } from '../../spi/bean.js';
import { ProcessBean } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { addProblem } from './boot-event.js';

class Event extends ProcessBean {
  readonly source: string | undefined;
  readonly #call: ObserverCall;

  constructor(
    call: ObserverCall,
    readonly bean: Bean,
  ) {
    super();
    this.source = bean.source;
    this.#call = call;
  }

  addProblem(problem: string | Error): void {
    addProblem(this.#call, problem);
  }
}

export function fireProcessBean({ dispatcher }: Boot, bean: BeanDefinition): Later<void> {
  return dispatcher.fire(ProcessBean, {
    create: (call) => new Event(call, bean.seal()),
    subject: () => bean.toString(),
    types: () => bean.types,
  });
}

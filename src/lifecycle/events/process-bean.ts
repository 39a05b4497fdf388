import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { Later } from '../../runtime/later.js';
import type { Bean } from '../../spi/bean.js';
import { ProcessBean } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded } from './boot-event.js';

class ProcessBeanEvent extends guarded(ProcessBean) {
  readonly source: string | undefined;

  constructor(
    call: ObserverCall,
    readonly bean: Bean,
  ) {
    super(call);
    this.source = bean.source;
  }
}

export function fireProcessBean({ dispatcher }: Boot, bean: BeanDefinition): Later<void> {
  return dispatcher.fire(ProcessBean, {
    create: (call) => new ProcessBeanEvent(call, bean.seal()),
    subject: () => bean.toString(),
    types: () => bean.types,
  });
}

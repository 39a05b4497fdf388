import { ApplicationScoped } from 'sinter';
import { AfterBeanDiscovery, defineExtension, ProcessAnnotatedType } from 'sinter/spi';
import { FaxGateway, Warehouse } from './fulfilment.js';
import { OrderNumbers } from './orders.js';

/** Removes one class and changes the scope of another, without touching their source. */
export const modernize = defineExtension('modernize', (on) => {
  on(ProcessAnnotatedType, (event) => event.veto('the shop no longer sends faxes'), { type: FaxGateway });
  on(ProcessAnnotatedType, (event) => void event.configureAnnotatedType().add(ApplicationScoped()), {
    type: Warehouse,
  });
});

/** Adds a bean that has no class. */
export const orderNumbers = defineExtension('order-numbers', (on) => {
  let last = 1000;
  on(AfterBeanDiscovery, (event) => {
    event
      .addBean()
      .addType(OrderNumbers)
      .produceWith(() => () => `A-${++last}`);
  });
});

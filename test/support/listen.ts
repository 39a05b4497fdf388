import type { Container } from 'sinter';

/** Adds a listener that does nothing to each report of the container's monitor. */
export function listenToAll(container: Container): Container {
  for (const name of ['created', 'destroyed', 'fired', 'delivered', 'contextOpened', 'contextClosed'] as const) {
    container.monitor.on(name, () => {});
  }
  return container;
}

import { Cron } from 'croner';
import { annotation, Container, Startup } from 'sinter';
import { type Bean, BeforeShutdown, defineExtension, ProcessBean } from 'sinter/spi';

/** Calls a method at the times of a cron pattern. */
export const Scheduled = annotation<string>('Scheduled', { requires: 'scheduling', repeatable: true });

/** Runs each `@Scheduled` method in a request of its own. `close()` starts no more runs, and waits for the open ones. */
export const scheduling = defineExtension('scheduling', (on) => {
  const jobs: { bean: Bean; cron: Cron; run: () => unknown }[] = [];

  on(ProcessBean, (event) => {
    for (const method of event.annotatedType?.methods ?? []) {
      for (const { value: pattern } of method.getAll(Scheduled)) {
        // A bad pattern throws here, and so joins the boot report. With `protect`, runs never overlap.
        const cron = new Cron(pattern, { protect: true });
        jobs.push({ bean: event.bean, cron, run: event.createInvoker(method, { lookUpInstance: true }) });
      }
    }
  });

  on(Startup, (_, manager) => {
    const container = manager.createInstance().select(Container).get();
    const enabled = new Set(manager.beans);
    for (const { cron, run } of jobs.filter(({ bean }) => enabled.has(bean))) {
      cron.schedule(async () => {
        if (!container.closing) await manager.runInBackground(run).catch((error) => manager.reportError(error));
      });
    }
  });

  on(BeforeShutdown, () => jobs.forEach(({ cron }) => cron.stop()));
});

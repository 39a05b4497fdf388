import assert from 'node:assert/strict';
import { Bootstrap, Emitter, Implements, Inject, ObservesAsync, token } from 'sinter';
import { TestBed } from 'sinter/testing';

const Pager = token<{ page(text: string): void }>('Pager');

class DiskFull {
  constructor(readonly disk: string) {}
}

@Implements(Pager)
class SmsPager {
  page(): void {
    throw new Error('not in a test');
  }
}

class Alarms {
  @Inject(Emitter.of(DiskFull)) full!: Emitter<DiskFull>;

  @ObservesAsync(DiskFull, { inject: [Pager] })
  alert(event: DiskFull, pager: { page(text: string): void }): void {
    pager.page(`${event.disk} is full`);
  }
}

const application = new Bootstrap().beanClasses(SmsPager, Alarms);

const pages: string[] = [];
await using app = await new TestBed(application).replace(Pager, { page: (text) => pages.push(text) }).start();

app.get(Alarms).full.post(new DiskFull('sda'));
await app.idle();

assert.deepEqual(pages, ['sda is full']);
assert.equal(app.events(DiskFull).length, 1);

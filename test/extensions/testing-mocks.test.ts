import assert from 'node:assert/strict';
import sinon from 'sinon';
import { Bootstrap, Implements, Inject, Named, Observes, all, dep, optional, token } from 'sinter';
import { ConfigProperty, config } from 'sinter/config';
import { DefaultBean, defaults } from 'sinter/defaults';
import { TestBed } from 'sinter/testing';
import { test } from 'uvu';
import { beans } from '../support/problems.js';

const Audit = token<any>('Audit');

class Gateway {
  charge(_cents: number): string {
    throw new Error('not in a test');
  }
}

@Inject(Gateway)
class Checkout {
  constructor(readonly gateway: Gateway) {}
  pay() {
    return this.gateway.charge(500);
  }
}

const labelled = ({ name }: { name: string }) => ({ mockOf: name });

test("a missing dependency gets a mock from the user's library, which the test can get at", async () => {
  const bed = new TestBed(beans(Checkout)).mockMissing((type) => sinon.createStubInstance(type));
  await using app = await bed.start();
  const gateway: any = app.get(Gateway);
  gateway.charge.returns('paid');
  assert.equal(app.get(Checkout).pay(), 'paid');
  sinon.assert.calledOnceWithExactly(gateway.charge, 500);
  await using next = await bed.start();
  assert.notEqual(next.get(Gateway), gateway);
});

test('each type and qualifiers get one mock, which competes with no real bean', async () => {
  @Inject(Gateway, dep(Gateway, Named('a')), dep(Gateway, Named('a')), dep(Gateway, Named('b')))
  class Router {
    gateways: Gateway[];
    constructor(...gateways: Gateway[]) {
      this.gateways = gateways;
    }
    @Observes(String, { inject: [Audit] }) hear(_text: string, _audit: unknown) {}
  }
  await using app = await new TestBed(beans(Router, Gateway)).mockMissing(labelled).start();
  const [real, a, again, b] = app.get(Router).gateways;
  assert.ok(real instanceof Gateway && a === again && a !== b);
  assert.equal(app.get(Gateway, Named('b')), b);
  assert.deepEqual(app.get(Audit), { mockOf: 'Audit' });
});

test('nothing is mocked that is optional, replaced, configured, a default bean, or needed only by what only() leaves out', async () => {
  const [Clock, Extra, Hook] = [token('Clock'), token('Extra'), token('Hook')];
  @DefaultBean()
  @Implements(Clock)
  class SystemClock {}
  class Service {
    @Inject(Clock) clock: unknown;
    @Inject(Audit) audit: unknown;
    @Inject(optional(Extra)) extra: unknown;
    @Inject(all(Hook)) hooks!: unknown[];
    @Inject(Number) @ConfigProperty({ name: 'port' }) port!: number;
  }
  const factory = sinon.spy(labelled);
  const application = beans(Service, SystemClock, Checkout).extensions(defaults(), config({ env: { PORT: '80' } }));
  await using app = await new TestBed(application).only(Service).replace(Audit, 'mine').mockMissing(factory).start();
  assert.deepEqual(
    { ...app.get(Service) },
    { clock: new SystemClock(), audit: 'mine', extra: undefined, hooks: [], port: 80 },
  );
  sinon.assert.notCalled(factory);
});

test('a dependency that the factory passes over stays a problem, and a factory that fails is reported', async () => {
  await assert.rejects(new TestBed(beans(Checkout)).mockMissing(() => undefined).start(), /UNSATISFIED.*Gateway/);
  await assert.rejects(new TestBed(beans(Checkout)).mockMissing(() => assert.fail('no mock')).start(), /no mock/);
  assert.throws(() => new TestBed().mockMissing({} as never), /needs a function/);
});

test("a TestBed's replacement beats that of the Bootstrap, and shadows the bean of a parent", async () => {
  const stub = { charge: () => 'stub' };
  await using app = await new TestBed(beans(Checkout, Gateway).replace(Gateway, Gateway))
    .replace(Gateway, stub)
    .start();
  assert.equal(app.get(Checkout).pay(), 'stub');
  await using parent = new Bootstrap().beanClasses(Gateway).initializeSync();
  await using child = await new TestBed(beans(Checkout).parent(parent)).replace(Gateway, stub).start();
  assert.equal(child.get(Checkout).pay(), 'stub');
});

test.run();

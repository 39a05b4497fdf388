// The types that users implement themselves, each with the members that it had in 1.0 and no others.
import {
  Bootstrap,
  Inject,
  Observes,
  PostConstruct,
  PreDestroy,
  Produces,
  Singleton,
  scope,
  token,
  type Annotation,
  type AnnotationType,
  type EventMetadata,
} from 'sinter';
import { Logger, logging } from 'sinter/logging';
import {
  AfterBeanDiscovery,
  BeforeShutdown,
  defineExtension,
  ProcessAnnotatedType,
  ProcessBeanAttributes,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  ProcessProducer,
  type AnnotatedType,
  type BeanAttributes,
  type BeanStore,
  type CapturedContext,
  type Context,
  type ContextHost,
  type InjectionTarget,
  type ObserverMethod,
  type Producer,
} from 'sinter/spi';
import {
  During,
  Transaction,
  Transactional,
  transactions,
  type Connection,
  type QueryResult,
  type TransactionDriver,
} from 'sinter/transactions';

const ShiftScoped = scope('ShiftScoped', { normal: true });

class ShiftContext implements Context {
  readonly scope = ShiftScoped;
  readonly activationHint = 'begin a shift';
  #host!: ContextHost;
  #store: BeanStore | undefined;

  attach(host: ContextHost): void {
    this.#host = host;
  }
  current(): BeanStore | undefined {
    return this.#store;
  }
  runOutside<T>(work: () => T): T {
    return work();
  }
  capture(): CapturedContext {
    return { run: (work) => work(), release() {} };
  }
  begin(): void {
    this.#store = this.#host.createStore();
  }
  async close(): Promise<void> {
    await this.#store?.end();
    this.#store = undefined;
  }
}

class PrintingDriver implements TransactionDriver, Connection {
  async transaction<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    console.log('begin');
    try {
      const result = await work(this);
      console.log('commit');
      return result;
    } catch (error) {
      console.log('rollback');
      throw error;
    }
  }
  async query<Row>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>> {
    console.log(sql, parameters);
    return { rows: [] };
  }
}

function printingLogger(name: string): Logger {
  const print = (first: string | object) => console.log(name, first);
  return { debug: print, info: print, warn: print, error: print };
}

class Sold {}
const Motto = token<string>('Motto');

@ShiftScoped()
class Till {
  sales = 0;
  @PostConstruct() open(): void {
    console.log('till opened');
  }
  @PreDestroy() close(): void {
    console.log('till closed with', this.sales);
  }
}

@Inject(Transaction, Till, Logger)
class Clerk {
  constructor(
    private readonly transaction: Transaction,
    private readonly till: Till,
    private readonly log: Logger,
  ) {}

  @Transactional()
  async sell(item: string): Promise<void> {
    await this.transaction.query('insert', [item]);
    if (item === 'piano') throw new RangeError('too heavy');
    container.emitter().fire(new Sold());
    this.till.sales++;
    this.log.info(`sold ${item}`);
  }
}

class Sign {
  @Produces(Motto) motto(): string {
    return 'open all hours';
  }
  @Observes(Sold) ring(_event: Sold): void {
    console.log('ring');
  }
  @Observes(Sold) @During('afterSuccess') thank(_event: Sold): void {
    console.log('thank you');
  }
}

// Release 1.0 accepts only its own annotated types when it runs, so this one is only compiled.
export function asSingleton<T>(original: AnnotatedType<T>): AnnotatedType<T> {
  const annotations: Annotation[] = [...original.annotations, Singleton()];
  const getAll = <V>(type: AnnotationType<V>) => annotations.filter((found) => found.type === type) as Annotation<V>[];
  return {
    class: original.class,
    id: original.id,
    parameters: original.parameters,
    fields: original.fields,
    methods: original.methods,
    annotations,
    getAll,
    get: (type) => getAll(type)[0],
    has: (type) => getAll(type).length > 0,
  };
}

function named({ types, qualifiers, scope, stereotypes, alternative, priority }: BeanAttributes): BeanAttributes {
  return { types, qualifiers, scope, stereotypes, alternative, priority, name: 'clerk' };
}

function traced(original: InjectionTarget): InjectionTarget {
  const step = <T>(name: string, result: T): T => (console.log('target:', name), result);
  return {
    produce: () => step('produce', original.produce()),
    inject: (instance) => step('inject', original.inject(instance)),
    postConstruct: (instance) => step('postConstruct', original.postConstruct(instance)),
    preDestroy: (instance) => step('preDestroy', original.preDestroy(instance)),
  };
}

function shouting(original: Producer): Producer {
  return { produce: () => String(original.produce()).toUpperCase(), dispose: (motto) => original.dispose(motto) };
}

function twice(original: ObserverMethod): ObserverMethod {
  const { observedType, observedTypes, qualifiers, priority, async, reception } = original;
  const { beanClass, declaringBean, annotated, injectionPoints, source } = original;
  return {
    ...{ observedType, observedTypes, qualifiers, priority, async, reception },
    ...{ beanClass, declaringBean, annotated, injectionPoints, source },
    notify(event: unknown, metadata: EventMetadata) {
      original.notify(event, metadata);
      return original.notify(event, metadata);
    },
    toString: () => 'twice',
  };
}

const shifts = new ShiftContext();

class ShiftExtension {
  @Observes(AfterBeanDiscovery) register(event: AfterBeanDiscovery): void {
    event.addContext(shifts);
  }
  @Observes(BeforeShutdown) leave(_event: BeforeShutdown): void {
    console.log('shutting down');
  }
}

const wrappers = defineExtension('wrappers', (on) => {
  on(ProcessAnnotatedType, (event) => event.configureAnnotatedType().add(Singleton()), { type: Clerk });
  on(ProcessBeanAttributes, (event) => event.setBeanAttributes(named(event.beanAttributes)), { type: Clerk });
  on(ProcessInjectionTarget, (event) => event.setInjectionTarget(traced(event.injectionTarget)), { type: Till });
  on(ProcessProducer, (event) => event.setProducer(shouting(event.producer)), { type: Motto });
  on(ProcessObserverMethod, (event) => {
    if (event.observerMethod.annotated?.name === 'ring') event.setObserverMethod(twice(event.observerMethod));
  });
});

const container = await new Bootstrap()
  .beanClasses(Till, Clerk, Sign)
  .extensions(new ShiftExtension(), wrappers, transactions(new PrintingDriver()), logging({ create: printingLogger }))
  .initialize();

console.log(container.get(Motto), container.get(Clerk) === container.get(Clerk));
console.log(container.beanManager.getBeansByName('clerk').map((bean) => bean.beanClass.name));
shifts.begin();
await container.get(Clerk).sell('teapot');
await container
  .get(Clerk)
  .sell('piano')
  .catch((error: Error) => console.log(error.name));
await container.close();

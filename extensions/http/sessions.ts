import {
  keyedContext,
  type Bean,
  type BeanStore,
  type CapturedContext,
  type Context,
  type ContextHost,
  type KeyedContext,
  type KeyedContextOptions,
} from 'sinter/spi';
import { SessionScoped, type SessionId } from './beans.js';

/** The store of one session. A session that reuses an ended one's id is another object. */
export class Session implements BeanStore {
  /** Ends what lives inside the session while its beans can still be used. It must not reject. */
  beforeEnd: (() => Promise<unknown>) | undefined;

  constructor(readonly beans: BeanStore) {}

  get ended(): boolean {
    return this.beans.ended;
  }

  get(bean: Bean): unknown {
    return this.beans.get(bean);
  }

  destroy(bean: Bean): Promise<void> {
    return this.beans.destroy(bean);
  }

  end(): Promise<void> {
    return this.beforeEnd ? this.beforeEnd().then(() => this.beans.end()) : this.beans.end();
  }
}

/** A keyed context whose stores are `Session`s. */
export class SessionContext implements Context {
  readonly scope = SessionScoped;
  readonly activationHint =
    'use it in a request for which the option { session: (request) => id } of http() or requestScope() finds an id';
  readonly keys: KeyedContext<SessionId>;

  constructor(options: KeyedContextOptions) {
    this.keys = keyedContext(SessionScoped, options);
  }

  /** The session of the calling code. */
  get session(): Session | undefined {
    return this.keys.current() as Session | undefined;
  }

  attach(host: ContextHost): void {
    this.keys.attach!({
      createStore: () => new Session(host.createStore()),
      reportError: (error) => host.reportError(error),
      runOutside: (work) => host.runOutside(work),
    });
  }

  current(): BeanStore | undefined {
    return this.session?.beans;
  }

  runOutside<T>(work: () => T): T {
    return this.keys.runOutside!(work);
  }

  capture(): CapturedContext | undefined {
    return this.keys.capture!();
  }

  close(): void | Promise<void> {
    return this.keys.close!();
  }
}

import type { Annotation } from '../../metadata/annotation.js';
import type { Type } from '../../metadata/types.js';
import type { InjectionPoint } from '../../spi/bean.js';
import { EventMetadata } from '../../spi/observer.js';

export class Metadata extends EventMetadata {
  readonly #signal: AbortSignal | undefined;

  constructor(
    readonly type: Type,
    readonly qualifiers: readonly Annotation[],
    readonly injectionPoint: InjectionPoint | undefined,
    signal?: AbortSignal,
  ) {
    super();
    this.#signal = signal;
  }

  /** Whether a delivery was cancelled. Unlike `signal.aborted`, it makes no signal for one that cannot be. */
  static isCancelled(metadata: EventMetadata): boolean {
    return #signal in metadata && metadata.#signal?.aborted === true;
  }

  get signal(): AbortSignal {
    // Deliveries that cannot be cancelled share this object, and listeners would pile up on a shared signal.
    return this.#signal ?? new AbortController().signal;
  }
}

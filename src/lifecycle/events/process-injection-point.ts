import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { Point } from '../../beans/point.js';
import { typeClosure } from '../../metadata/type-closure.js';
import { inSequence, type Later } from '../../runtime/later.js';
import type { InjectionPoint } from '../../spi/bean.js';
import type { InjectionPointConfigurator } from '../../spi/configurators.js';
import { ProcessInjectionPoint } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { PointDraft } from '../configurators/point-configurator.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { guarded } from './boot-event.js';

class ProcessInjectionPointEvent extends guarded(ProcessInjectionPoint) {
  readonly #points: Point[];
  readonly #index: number;

  constructor(call: ObserverCall, points: Point[], index: number) {
    super(call);
    this.#points = points;
    this.#index = index;
  }

  get injectionPoint(): Point {
    return this.#points[this.#index]!;
  }

  setInjectionPoint(point: Pick<InjectionPoint, 'type' | 'qualifiers'>): void {
    this.call.replace();
    const current = this.injectionPoint;
    const draft = new PointDraft(this.call, current).type(point.type);
    const { qualifiers = current.qualifiers, delegate = current.delegate } = point as Partial<InjectionPoint>;
    draft.delegate(delegate);
    this.#change(qualifiers === current.qualifiers ? draft : draft.qualifiers(...qualifiers));
  }

  configureInjectionPoint(): InjectionPointConfigurator {
    return this.call.configure(
      () => new PointDraft(this.call, this.injectionPoint),
      (draft) => this.#change(draft),
    );
  }

  #change({ point }: PointDraft): void {
    this.#points[this.#index] = point;
    if (point.delegate) (point.bean as BeanDefinition).plain = false;
    this.call.record(point.bean!, 'changed', point.toString());
  }
}

/** Fires the event for each declared point, and puts the changed ones in their places. */
export function fireProcessInjectionPoints({ dispatcher }: Boot, points: Point[]): Later<void> {
  if (!dispatcher.isObserved(ProcessInjectionPoint)) return;
  const indices = [...points.keys()].filter((index) => points[index]!.declared && points[index]!.kind !== 'assisted');
  return inSequence(indices, (index) =>
    dispatcher.fire(ProcessInjectionPoint, {
      create: (call) => new ProcessInjectionPointEvent(call, points, index),
      subject: () => String(points[index]),
      types: () => typeClosure(points[index]!.type),
    }),
  );
}

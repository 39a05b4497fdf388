import type { Point, Site } from '../../beans/point.js';
import { Default } from '../../metadata/built-in-annotations.js';
import { requireType } from '../../metadata/types.js';
import type { InjectionPointConfigurator } from '../../spi/configurators.js';
import type { ObserverCall } from '../dispatch/observer-call.js';
import { requireQualifier } from './attributes-configurator.js';
import { withAnnotation } from './element-configurator.js';

export class PointDraft implements InjectionPointConfigurator {
  readonly #call: ObserverCall;

  constructor(
    call: ObserverCall,
    public point: Point,
  ) {
    this.#call = call;
  }

  type(type: unknown): this {
    this.#call.assertOpen();
    this.point = this.point.asking(requireType(type, 'type()'), this.point.declaredQualifiers);
    return this;
  }

  addQualifier(qualifier: unknown): this {
    const current = this.point.declaredQualifiers;
    const kept = current.every(({ type }) => type === Default) ? [] : current;
    return this.qualifiers(...withAnnotation(kept, requireQualifier(this.#call, qualifier, 'addQualifier()')));
  }

  delegate(delegate = true): this {
    this.#call.assertOpen();
    const { point } = this;
    this.point = point.asking(point.type, point.declaredQualifiers, { ...(point as Site), delegate });
    return this;
  }

  qualifiers(...given: readonly unknown[]): this {
    this.#call.assertOpen();
    const qualifiers = given.map((qualifier) => requireQualifier(this.#call, qualifier, 'qualifiers()'));
    this.point = this.point.asking(this.point.type, qualifiers);
    return this;
  }
}

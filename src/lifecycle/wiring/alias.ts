import { BeanDefinition } from '../../beans/bean-definition.js';
import { Point } from '../../beans/point.js';
import { readListPoints } from '../../beans/read-point.js';
import type { Injectable } from '../../metadata/dependency.js';

/** A dependent bean that hands on what it is injected with. It has nothing to destroy, so its target is destroyed once. */
export class Alias extends BeanDefinition {
  pointTo(target: Injectable): void {
    const point = readListPoints(this, [target])[0]!;
    // Without a position, messages name the alias itself as the place.
    const site = { role: point.role, bean: this, annotated: point.annotated };
    const points = [new Point(site, point.kind, point.type, point.declaredQualifiers)];
    this.recipe = { kind: 'function', points, produce: (instance): unknown => instance, async: false };
  }

  get aliasOf(): Point {
    return this.recipe.points[0]!;
  }

  override toString(): string {
    return `alias ${super.toString()}`;
  }
}

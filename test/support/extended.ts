import type { Bootstrap } from 'sinter';
import { defineExtension } from 'sinter/spi';
import { beans } from './problems.js';

type Setup = Parameters<typeof defineExtension>[1];

/** A bootstrap of these classes and one extension, which is named "tweak". */
export function extended(classes: Parameters<typeof beans>, setup: Setup): Bootstrap {
  return beans(...classes).extensions(defineExtension('tweak', setup));
}

/** Boots and closes again, for tests that only look at what happens meanwhile. */
export async function bootAndClose(bootstrap: Bootstrap): Promise<void> {
  await (await bootstrap.initialize()).close();
}

/** Names to compare a set of types or annotation types by. */
export function namesOf(types: readonly { readonly name: string }[]): string[] {
  return types.map(({ name }) => name).sort();
}

/** Names to compare a set of annotations by. */
export function kindsOf(annotations: readonly { readonly type: { readonly name: string } }[]): string[] {
  return namesOf(annotations.map(({ type }) => type));
}

import type { Vocabulary } from '../beans/vocabulary.js';
import { isAnnotation, isAnnotationType, type Annotation } from '../metadata/annotation.js';
import { requireType, type Type } from '../metadata/types.js';

/** Applies the arguments of `select(Subtype?, ...qualifiers)` to what was selected before. */
export function narrow(
  vocabulary: Vocabulary,
  type: Type,
  qualifiers: readonly Annotation[],
  selection: readonly unknown[],
  caller: string,
): { type: Type; qualifiers: readonly Annotation[] } {
  const [first] = selection;
  const hasType = selection.length > 0 && !isAnnotation(first) && !isAnnotationType(first);
  return {
    type: hasType ? requireType(first, caller) : type,
    qualifiers: vocabulary.select('qualifier', hasType ? selection.slice(1) : selection, caller, qualifiers),
  };
}

const recording = new URL('recording-uvu.ts', import.meta.url).href;

/** A module hook that hands test files the recording wrapper where they import 'uvu'. */
export function resolve(specifier, context, next) {
  return next(specifier === 'uvu' && !context.parentURL?.startsWith(recording) ? recording : specifier, context);
}

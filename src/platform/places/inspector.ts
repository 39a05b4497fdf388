// Asks V8 where functions are. Nothing here runs, and node:inspector is not loaded, until a message needs a place.
import type { Session } from 'node:inspector';

/** A piece of code as V8 compiled it. */
export interface Script {
  readonly url: string;
  readonly sourceMapURL?: string | undefined;
}

/** A position in a script. Both numbers start at 0. */
export interface Position {
  readonly script: Script;
  readonly line: number;
  readonly column: number;
}

type Inspector = typeof import('node:inspector');

interface Property {
  readonly name: string;
  readonly value?: { readonly value?: { scriptId: string; lineNumber: number; columnNumber: number } };
}

// These live on the module, since a test runner's sandbox has a global object of its own, and loads Sinter many times.
const SUBJECT = 'sinter.subject';
const KEEPER = Symbol.for('sinter.debugger');

const scriptsById = new Map<string, Script | undefined>();
const scriptsByUrl = new Map<string, Script | undefined>();

/** Gives `undefined` where there is no inspector that answers at once, or no permission to use it. */
function inSession<T>(work: (session: Session, inspector: Inspector) => T): T | undefined {
  try {
    const inspector = process.getBuiltinModule('node:inspector');
    const session = new inspector.Session();
    session.connect();
    try {
      return work(session, inspector);
    } finally {
      session.disconnect();
    }
  } catch {
    return undefined;
  }
}

function ask<T>(session: Session, method: string, parameters: object = {}): T {
  let answer: unknown;
  session.post(method, parameters, (_error, result) => (answer = result));
  if (!answer) throw new Error(`The inspector did not answer ${method}.`);
  return answer as T;
}

/**
 * V8 drops its counts of block coverage when the last debugger leaves. One that stays slows promises down, so one stays
 * only where coverage may be measured.
 */
function spareCoverage(inspector: Inspector): void {
  const { NODE_V8_COVERAGE, VITEST, JEST_WORKER_ID } = process.env;
  if (!(NODE_V8_COVERAGE || VITEST || JEST_WORKER_ID) || KEEPER in inspector) return;
  const keeper = new inspector.Session();
  keeper.connect();
  Reflect.set(inspector, KEEPER, keeper);
  ask(keeper, 'Debugger.enable', { maxScriptsCacheSize: 0 });
  ask(keeper, 'Debugger.setSkipAllPauses', { skip: true });
}

/** Only the debugger tells what file a script came from. It announces them all when it is switched on. */
function listScripts(session: Session, inspector: Inspector): void {
  spareCoverage(inspector);
  session.on('Debugger.scriptParsed', ({ params: { scriptId, url, sourceMapURL } }) => {
    if (url === '' || url.startsWith('node:') || scriptsById.has(scriptId)) return;
    const script = { url, sourceMapURL };
    scriptsById.set(scriptId, script);
    scriptsByUrl.set(url, script);
  });
  ask(session, 'Debugger.enable');
}

function lookUp(known: Map<string, Script | undefined>, key: string): Script | undefined {
  if (!known.has(key)) inSession(listScripts);
  if (!known.has(key)) known.set(key, undefined);
  return known.get(key);
}

export function scriptAt(url: string): Script | undefined {
  return lookUp(scriptsByUrl, url);
}

/** Where a function starts. For a class, that is its constructor if it has one. */
export function positionOf(subject: Function): Position | undefined {
  const location = inSession((session, inspector) => {
    Reflect.set(inspector, Symbol.for(SUBJECT), subject);
    try {
      const expression = `process.getBuiltinModule('node:inspector')[Symbol.for('${SUBJECT}')]`;
      const { objectId } = ask<{ result: { objectId: string } }>(session, 'Runtime.evaluate', { expression }).result;
      const { internalProperties } = ask<{ internalProperties?: Property[] }>(session, 'Runtime.getProperties', {
        objectId,
        ownProperties: true,
      });
      return internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
    } finally {
      Reflect.deleteProperty(inspector, Symbol.for(SUBJECT));
    }
  });
  const script = location && lookUp(scriptsById, location.scriptId);
  return script && { script, line: location.lineNumber, column: location.columnNumber };
}

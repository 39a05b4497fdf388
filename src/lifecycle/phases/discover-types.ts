import { platform } from '#platform';
import { messageOf } from '../../errors/failures.js';
import { mention, type Mention } from '../../errors/mention.js';
import type { Details } from '../../errors/problem.js';
import { bearsAnnotations, exportedClassesOf } from '../../metadata/module-exports.js';
import type { Class } from '../../metadata/types.js';
import type { ModuleFile } from '../../platform/platform.js';
import { inSequence, type Later } from '../../runtime/later.js';
import type { Boot } from '../boot.js';
import type { ScannedFolder } from '../settings.js';
import { refuseToWait } from '../dispatch/refuse-to-wait.js';

function mentionScan({ settings }: Boot, source: ScannedFolder): Mention {
  return mention('Bootstrap.scan()', () => settings.calls.get(source)?.());
}

/** The folder may hold no bean, so it stops no sound boot. If the boot fails anyway, it may be the reason. */
function reportUnreadable(boot: Boot, headline: string, details: Details, cause: unknown): void {
  boot.afterLinking!.push(() => {
    if (boot.problems.size > 0) boot.problems.add('SCAN', headline, details, { cause });
    else boot.registry.warn('SCAN', headline, details);
  });
}

async function scan(boot: Boot, source: ScannedFolder): Promise<Class[]> {
  const { problems } = boot;
  const { directory, options } = source;
  const where = mentionScan(boot, source);
  const folder = String(directory);
  let files: ModuleFile[];
  try {
    files = await platform.findModules(directory, options);
  } catch (cause) {
    const fix =
      "a relative path starts at the working directory; new URL('./beans', import.meta.url) starts at the module";
    problems.add('SCAN', `the folder ${folder} cannot be scanned`, { error: messageOf(cause), where, fix }, { cause });
    return [];
  }
  const classes: Class[] = [];
  const problemsBefore = problems.size;
  for (const { path, isFolder, load } of files) {
    try {
      classes.push(...exportedClassesOf(await load()));
    } catch (cause) {
      const fix = `${isFolder ? 'make it readable' : 'correct the file'}, or leave it out with the option "exclude"`;
      const details = { folder, error: messageOf(cause), where, fix };
      if (isFolder) reportUnreadable(boot, `the folder ${path} cannot be read`, details, cause);
      else problems.add('SCAN', `${path} failed to import`, details, { cause });
    }
  }
  if (!classes.some(bearsAnnotations) && problems.size === problemsBefore) {
    problems.add('SCAN', `the folder ${folder} holds no bean`, {
      because: files.length === 0 ? 'no file in it matches' : 'none of its files exports an annotated class',
      where,
      fix: 'check the path and the options "include" and "exclude", and export each bean class',
    });
  }
  return classes;
}

/** Collects the classes, values and factories that the `Bootstrap` names. */
export function discoverTypes(boot: Boot): Later<void> {
  const { candidates } = boot;
  return inSequence(boot.settings.sources, (source) => {
    if (typeof source === 'function') return candidates.discover(source, source);
    if (source.kind === 'module') return candidates.discoverAnnotated(exportedClassesOf(source.namespace), source);
    if (source.kind === 'class') return candidates.provide(source);
    if (source.kind !== 'scan') return candidates.all.push(source);
    if (boot.settings.synchronous)
      return refuseToWait(boot, 'SCAN', `scan() of ${String(source.directory)}`, undefined, mentionScan(boot, source));
    return scan(boot, source).then((classes) => candidates.discoverAnnotated(classes, source));
  });
}

// Rolldown plugins. Each changes text within a line only, so the source maps stay right.
import { inRoot } from './layout.js';

/** Takes two libraries as ES modules, since CommonJS would need a wrapper, and that a further file. */
export const unwrapLibraries = {
  name: 'unwrap-libraries',
  resolveId: {
    filter: { id: /^eventemitter3$/ },
    handler: () => inRoot('node_modules/eventemitter3/dist/eventemitter3.esm.js'),
  },
  transform: {
    filter: { id: /ReflectLite\.js$/ },
    handler: (code) => ({ code: `${code}\nexport {};`, map: null }),
  },
};

/** Jest, for which the CommonJS build exists, has no import(). Rolldown itself replaces those of a fixed name. */
export const requireUsersFiles = {
  name: 'require-users-files',
  transform: {
    filter: { id: /\.ts$/, code: 'import(' },
    handler: (code) => ({ code: code.replaceAll(/\bimport\((?!\s*[')])/g, 'requireFile('), map: null }),
  },
};

/**
 * Of two classes with one name in a chunk, one becomes `Name$1`, and messages would show that. Rolldown's `keepNames`
 * mends it with calls, which cost a further file and cannot be shaken out.
 */
export const keepClassNames = {
  name: 'keep-class-names',
  renderChunk(code) {
    const named = code.replaceAll(/^var (\w+)\$\d+ = class (?=extends |\{)/gm, (opening, name, start) => {
      const body = code.slice(start + opening.length, code.indexOf('\n};', start));
      const wouldHideNamesake = new RegExp(`(?<![\\w$."])${name}(?![\\w$"])`).test(body);
      return wouldHideNamesake ? opening : `${opening}${name} `;
    });
    return { code: named, map: null };
  },
};

/** A letter that the core does not use. */
const STAND_IN = '\u0126';

/**
 * The minifier has no option to leave `#private` members their names, which stack traces show. So it gets to see them
 * as ordinary members, with a letter in the place of the sign.
 */
export const keepPrivateNames = {
  name: 'keep-private-names',
  renderChunk(code) {
    if (code.includes(STAND_IN)) this.error(`The core uses the letter ${STAND_IN}: choose another stand-in.`);
    return { code: code.replaceAll('#', STAND_IN), map: null };
  },
  generateBundle(_, files) {
    for (const file of Object.values(files)) if (file.type === 'chunk') file.code = file.code.replaceAll(STAND_IN, '#');
  },
};

import { Bootstrap } from 'sinter';
import { xmlBeans } from 'sinter/xml';
import { file } from '../config/support.js';

/** A whole file. The body starts on line 2, with `s:` for the built-ins and `a:` for the package `app`. */
export function beans(body) {
  return `<beans xmlns:s="urn:sinter" xmlns:a="urn:sinter:app">\n${body}\n</beans>\n`;
}

/** Boots one file with the package `app`. */
export function bootFile(content, app, bootstrap = new Bootstrap()) {
  return bootstrap.extensions(xmlBeans({ files: [file('beans.xml', content)], packages: { app } })).initialize();
}

/** Boots the body of a file. */
export function boot(body, app, bootstrap?) {
  return bootFile(beans(body), app, bootstrap);
}

import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Invocation } from './protocol.js';
import { escapeHtml } from './text.js';

const BAR_STYLE =
  'position:fixed;right:12px;bottom:12px;z-index:2147483647;padding:6px 14px;border-radius:16px;' +
  'background:#1b1d23;color:#ff9a62;font:13px/1.5 system-ui,sans-serif;text-decoration:none;box-shadow:0 2px 8px #0005';

function callsUnder(call: Invocation): number {
  return call.calls.reduce((sum, inner) => sum + 1 + callsUnder(inner), call.omitted ?? 0);
}

/** A link to one request's invocation tree. It is ASCII, to suit a page in any common encoding. */
export function renderBar(pageUrl: string, request: Invocation): string {
  const calls = callsUnder(request);
  const summary = `${calls} ${calls === 1 ? 'call' : 'calls'} &middot; ${Date.now() - request.time} ms`;
  const href = escapeHtml(`${pageUrl}#/invocations?trace=${request.id}`);
  return `<a id="sinter-probe-bar" href="${href}" target="sinter-probe" style="${BAR_STYLE}">Probe &middot; ${summary}</a>`;
}

function isHtmlPage(response: ServerResponse, status: number): boolean {
  const hasWholeBody = status >= 200 && ![204, 205, 206, 304].includes(status);
  const isHtml = /^text\/html\b/i.test(String(response.getHeader('content-type')));
  return hasWholeBody && isHtml && !response.hasHeader('content-encoding');
}

/** `writeHead` takes headers as an object, as a list of pairs, or as one flat list of names and values. */
function adoptHeaders(response: ServerResponse, headers: OutgoingHttpHeaders | string[]): void {
  if (!Array.isArray(headers)) {
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value!);
    return;
  }
  const list = Array.isArray(headers[0]) ? headers.flat() : headers;
  for (let index = 0; index < list.length; index += 2) response.removeHeader(list[index]!);
  for (let index = 0; index < list.length; index += 2) response.appendHeader(list[index]!, list[index + 1]!);
}

/**
 * Adds `html()` to the end of the response, if that turns out to be an uncompressed HTML page.
 * Browsers move what follows `</html>` into the body, so the page is neither buffered nor parsed.
 */
export function appendToPage(response: ServerResponse, html: () => string): void {
  const writeHead = response.writeHead.bind(response);
  const end = response.end.bind(response);
  let appending = false;

  response.writeHead = (status: number, ...rest: unknown[]): ServerResponse => {
    const headers = rest.find((argument) => typeof argument === 'object');
    if (headers) adoptHeaders(response, headers as OutgoingHttpHeaders | string[]);
    appending = isHtmlPage(response, status);
    // The length changes, and a page served again from a cache would link to an older request.
    if (appending) for (const name of ['content-length', 'etag', 'last-modified']) response.removeHeader(name);
    return writeHead(
      status,
      rest.find((argument) => typeof argument === 'string'),
    );
  };

  response.end = (...args: unknown[]): ServerResponse => {
    const append = response.headersSent ? appending : isHtmlPage(response, response.statusCode);
    if (!append || response.writableEnded) return Reflect.apply(end, undefined, args);
    const callback = args.find((argument): argument is () => void => typeof argument === 'function');
    const [chunk, encoding] = args.filter((argument) => argument !== callback);
    response.write(chunk ?? '', encoding as BufferEncoding);
    // A compressor further out may have claimed the body only now; it then compresses the bar as well.
    return end(html(), callback);
  };
}

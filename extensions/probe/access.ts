import type { IncomingMessage } from 'node:http';
import type { Settings } from './options.js';

const LOCAL_HOSTS = ['localhost', '127.0.0.1', '[::1]'];
const LOOPBACK_ADDRESS = /^(::1$|(::ffff:)?127\.)/;

/** Why this client may not see Probe, or `undefined` if it may. */
export function refusalOf(request: IncomingMessage, settings: Settings): string | undefined {
  // A site that points its own name at 127.0.0.1 still sends that name, so this stops DNS rebinding.
  const host = (request.headers.host ?? '').replace(/:\d+$/, '').toLowerCase();
  if (![...LOCAL_HOSTS, ...settings.allowedHosts].some((allowed) => allowed.toLowerCase() === host)) {
    return 'Probe does not answer to this host name. Use localhost, or list the name in allowedHosts.';
  }
  // The application that Probe is mounted in may listen on every interface, and any client can write a Host header.
  if (!settings.allowRemote && !LOOPBACK_ADDRESS.test(request.socket.remoteAddress ?? '')) {
    return 'Probe answers only clients on this machine, unless allowRemote is set.';
  }
  return undefined;
}

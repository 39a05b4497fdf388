import server from './server.ts';

Deno.serve({ hostname: '127.0.0.1', port: Number(Deno.args[0]) }, server.fetch);

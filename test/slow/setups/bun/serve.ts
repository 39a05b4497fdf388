import server from './server.js';

Bun.serve({ hostname: '127.0.0.1', port: Number(process.argv[2]), fetch: server.fetch });

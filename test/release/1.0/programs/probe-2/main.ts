import express from 'express';
import { Bootstrap } from 'sinter';
import { probe } from 'sinter/probe';

const inspector = probe({ invocations: true });
await using container = await new Bootstrap().extensions(inspector).initialize();

const app = express();
app.use(inspector.handler); // at /probe
app.use(inspector.bar); // after any compression middleware, before the routes
app.get('/', (_request, response) => void response.send('<h1>Shop</h1>'));

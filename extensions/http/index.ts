export { HttpRequest, HttpResponse, SessionScoped, Sessions, type SessionId } from './beans.js';
export {
  BusyConversationError,
  Conversation,
  ConversationScoped,
  NonexistentConversationError,
} from './conversations/conversation.js';
export { http } from './extension.js';
export { fastifyRequestScope } from './fastify.js';
export { koaRequestScope } from './koa.js';
export { holdRequest, http2RequestScope, requestScope, type Middleware } from './middleware.js';
export type { HttpOptions, RequestScopeOptions } from './options.js';

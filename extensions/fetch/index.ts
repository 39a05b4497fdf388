export { FetchRequest } from '../http/beans.js';
export { honoRequestScope } from './hono.js';
export { withRequestScope } from './with-request-scope.js';

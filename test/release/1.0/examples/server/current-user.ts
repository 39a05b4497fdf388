import { Inject, RequestScoped } from 'sinter';
import { HttpRequest } from 'sinter/http';
import { Refusal } from './refusal.js';

/** Who sent the current request. It believes a header, where a real service would verify a token. */
@RequestScoped()
@Inject(HttpRequest)
export class CurrentUser {
  readonly name: string;

  constructor(request: HttpRequest) {
    const name = request.headers['x-user'];
    if (typeof name !== 'string' || name === '') throw new Refusal(401, 'Say who you are in the X-User header.');
    this.name = name;
  }
}

import { route } from '../../../lib/application';

export const POST = route(({ guestBook }) => new Response(`Welcome, ${guestBook.sign()}`));

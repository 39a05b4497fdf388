import { route } from '../../../lib/application';

export const GET = route(({ guestBook }) => Response.json(guestBook.guests()));

import type { ReactNode } from 'react';
import { application } from '../lib/application';

export const dynamic = 'force-dynamic';

export default async function Page(): Promise<ReactNode> {
  const { services } = await application();
  return <p>{`Guests: ${services.guestBook.guests().join(', ')}`}</p>;
}

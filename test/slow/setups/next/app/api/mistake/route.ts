import { Singleton } from 'sinter';

export function GET() {
  try {
    // @ts-expect-error The parentheses are missing.
    @Singleton
    class Uncalled {}
    return new Response(Uncalled.name);
  } catch (error) {
    return new Response(String(error));
  }
}

// Runs the program that every other compiler builds. The server prints its output.
export async function GET() {
  await import('../../../app');
  return new Response('done');
}

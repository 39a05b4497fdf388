/** An error that is the client's to fix. Fastify answers with its `statusCode`. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

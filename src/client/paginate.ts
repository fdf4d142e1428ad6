import type { CallOptions } from "./grpc-client.js";

type Page = { nextPageToken: string } & ({ results: unknown[] } | { operations: unknown[] });
type RowOf<P> = P extends { results: (infer Row)[] } | { operations: (infer Row)[] } ? Row : never;

/**
 * Every row of a list, a page at a time:
 * `for await (const book of paginate(client.listBooks, { parent }))`.
 */
export async function* paginate<Request extends { pageToken?: string }, P extends Page>(
  list: (request: Request, options?: CallOptions) => Promise<P>,
  request: NoInfer<Request>,
  options?: CallOptions,
): AsyncGenerator<RowOf<P>> {
  let next = request;
  for (;;) {
    const page: Page = await list(next, options);
    yield* ("results" in page ? page.results : page.operations) as RowOf<P>[];
    if (page.nextPageToken === "") return;
    // `skip` counts from the token, so sending it again would skip rows on every page.
    next = { ...request, skip: 0, pageToken: page.nextPageToken };
  }
}

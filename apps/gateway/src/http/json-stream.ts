import type { GatewayContext } from "./context.ts";

/**
 * Sends JSON text piece by piece, as fast as the caller reads. The first piece is awaited before
 * the status is chosen, so a store that is down gives an error rather than a broken 200.
 */
export async function streamJson(c: GatewayContext, pieces: AsyncGenerator<string, void>): Promise<Response> {
  const encoder = new TextEncoder();
  const forward = (piece: IteratorResult<string, void>, controller: ReadableStreamDefaultController<Uint8Array>) =>
    piece.done ? controller.close() : controller.enqueue(encoder.encode(piece.value));

  const first = await pieces.next();
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => forward(first, controller),
    pull: async (controller) => forward(await pieces.next(), controller),
    cancel: async () => void (await pieces.return()),
  });
  // With chunks, a failure half way is a cut connection, which no client takes for a whole answer.
  return c.body(body, 200, { "content-type": "application/json", "transfer-encoding": "chunked" });
}

/** The items of `batches` as one JSON array, between `before` and `after`. */
export async function* jsonArray<Item>(
  batches: AsyncIterable<Item[]>,
  present: (item: Item) => unknown,
  { before, after }: { before: string; after: string },
): AsyncGenerator<string, void> {
  let isOpen = false;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    yield `${isOpen ? "," : `${before}[`}${JSON.stringify(batch.map(present)).slice(1, -1)}`;
    isOpen = true;
  }
  yield `${isOpen ? "" : `${before}[`}]${after}`;
}

import { finished } from "node:stream/promises";
import { constants, createGzip } from "node:zlib";
import type { GatewayContext } from "./context.ts";

type Pieces = AsyncGenerator<string, void>;

async function* encoded(pieces: Pieces): AsyncGenerator<Uint8Array, void> {
  for await (const piece of pieces) yield Buffer.from(piece);
}

/** Flushes after each piece, so that a caller who is cut off can use all that arrived. */
async function* gzipped(pieces: Pieces): AsyncGenerator<Uint8Array, void> {
  const gzip = createGzip({ level: constants.Z_BEST_SPEED, flush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 });
  const output: Buffer[] = [];
  gzip.on("data", (chunk: Buffer) => output.push(chunk));
  try {
    for await (const piece of pieces) {
      await new Promise((resolve) => gzip.write(piece, resolve));
      yield Buffer.concat(output.splice(0));
    }
    await finished(gzip.end());
    yield Buffer.concat(output);
  } finally {
    gzip.destroy();
  }
}

/**
 * Sends JSON text piece by piece, as fast as the caller reads. The first piece is awaited before
 * the status is chosen, so a store that is down gives an error rather than a broken 200.
 */
export async function streamJson(
  c: GatewayContext,
  pieces: Pieces,
  { gzip, headers }: { gzip?: boolean; headers?: Record<string, string> } = {},
): Promise<Response> {
  const chunks = gzip ? gzipped(pieces) : encoded(pieces);
  const forward = (chunk: IteratorResult<Uint8Array, void>, controller: ReadableStreamDefaultController<Uint8Array>) =>
    chunk.done ? controller.close() : controller.enqueue(chunk.value);

  const first = await chunks.next();
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => forward(first, controller),
    pull: async (controller) => forward(await chunks.next(), controller),
    cancel: async () => void (await chunks.return()),
  });
  // With chunks, a failure half way is a cut connection, which no client takes for a whole answer.
  return c.body(body, 200, { "content-type": "application/json", "transfer-encoding": "chunked", ...headers });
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

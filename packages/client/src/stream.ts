import { ConnectionError } from "./errors.ts";
import { linesOf } from "./lines.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions, StreamEvent } from "./types.ts";

const EVENT_TYPES = ["progress", "page", "error", "done"];

/** Each whole frame's fields. A heartbeat is a frame with none that matter, and a frame that was cut off is dropped. */
async function* framesOf(chunks: AsyncIterable<string>): AsyncGenerator<Map<string, string>, void> {
  let fields = new Map<string, string>();
  for await (const line of linesOf(chunks)) {
    const colon = line.indexOf(":");
    if (colon > 0) fields.set(line.slice(0, colon), line.slice(colon + 1).trim());
    if (line !== "" && line !== "\r") continue;
    yield fields;
    fields = new Map();
  }
}

export async function* streamEvents(
  { eventText, pause }: Transport,
  path: string,
  { signal, lastEventId }: CallOptions & { lastEventId?: string | undefined },
): AsyncGenerator<StreamEvent, void> {
  for (let retries = 0; ; retries += 1) {
    try {
      const headers: Record<string, string> = lastEventId === undefined ? {} : { "last-event-id": lastEventId };
      let isFirst = true;
      for await (const frame of framesOf(await eventText({ path, headers, signal }))) {
        signal?.throwIfAborted();
        const [id, type = "", data] = [frame.get("id"), frame.get("event"), frame.get("data")];
        // Every connection opens with `progress`, so only what follows shows that it works.
        if (!isFirst || id) retries = 0;
        isFirst = false;
        lastEventId = id ?? lastEventId;
        if (!data || !EVENT_TYPES.includes(type)) continue;
        yield { type, ...(id && { id }), data: JSON.parse(data) } as StreamEvent;
        if (type === "done") return;
      }
      throw new ConnectionError("connection_failed", "The stream ended before the job did.");
    } catch (error) {
      await pause(error, retries, { signal });
    }
  }
}

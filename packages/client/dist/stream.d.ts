import type { Transport } from "./transport.ts";
import type { CallOptions, StreamEvent } from "./types.ts";
export declare function streamEvents({ eventText, pause }: Transport, path: string, { signal, lastEventId }: CallOptions & {
    lastEventId?: string | undefined;
}): AsyncGenerator<StreamEvent, void>;

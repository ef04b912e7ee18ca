import type { Call, Transport } from "./transport.ts";
import type { ReadOptions, WaitOptions } from "./types.ts";
export declare const PAGE_SIZE = 100;
/** `what` names the thing in an error message, such as "a job". */
export declare function pathOf(collection: string, what: string, id: string): string;
export declare const jobPath: (id: string) => string;
/** Counts the offset itself, because the URL in `next` may name a host that this client cannot reach. */
export declare function pagesOf<Item>({ request }: Transport, { path, signal }: Pick<Call, "path" | "signal">, filter: Record<string, string>, limit?: number): AsyncGenerator<import("./answers.ts").Answer<Item[]>, void, unknown>;
/** A POST that the gateway does once, however often it is sent. */
export declare function submission(path: string, request: object, { signal, idempotencyKey }: ReadOptions): Call;
export declare const hasEnded: ({ status }: {
    status: string;
}) => boolean;
/** Polls until what `read` gives `isDone`. `name` is such as "Job 1". */
export declare function waitFor<State extends {
    status: string;
}>(name: string, read: (signal: AbortSignal) => Promise<State>, options: WaitOptions<State>, isDone?: (state: State) => boolean): Promise<State>;

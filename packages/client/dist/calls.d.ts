import type { Call } from "./transport.ts";
import type { ReadOptions, WaitOptions } from "./types.ts";
export declare const PAGE_SIZE = 100;
/** `what` names the thing in an error message, such as "a job". */
export declare function pathOf(collection: string, what: string, id: string): string;
/** A POST that the gateway does once, however often it is sent. */
export declare function submission(path: string, request: object, { signal, idempotencyKey }: ReadOptions): Call;
export declare const hasEnded: ({ status }: {
    status: string;
}) => boolean;
/** Polls until what `read` gives `isDone`. `name` is such as "Job 1". */
export declare function waitFor<State extends {
    status: string;
}>(name: string, read: (signal: AbortSignal) => Promise<State>, options: WaitOptions<State>, isDone?: (state: State) => boolean): Promise<State>;

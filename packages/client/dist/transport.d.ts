import { type Answer } from "./answers.ts";
import type { CallOptions, ClientOptions } from "./types.ts";
export interface Call extends CallOptions {
    method?: "GET" | "POST" | "PATCH" | "DELETE";
    path: string;
    body?: string;
    headers?: Record<string, string>;
    /** The gateway would do the work twice, so the call is repeated only after a 429. */
    once?: boolean;
    /** The call deletes something, so a 404 after an attempt that may have arrived counts as success. */
    erases?: boolean;
    /** How long the request tells the gateway that it may take. */
    workMs?: number | undefined;
}
export type Transport = ReturnType<typeof createTransport>;
export declare function createTransport(options: ClientOptions): {
    request: <Data>(call: Call) => Promise<Answer<Data>>;
    fields: <Fields>(call: Call) => Promise<Fields>;
    upload: <Fields>(call: Call, read: () => Promise<Uint8Array | undefined>) => Promise<Fields>;
    eventText: (call: Call) => Promise<AsyncGenerator<string, void, unknown>>;
    download: (call: Call, contentType: string) => Promise<{
        headers: Headers;
        text: AsyncGenerator<string, void, unknown>;
        close: () => void;
    }>;
    pause: (error: unknown, retriesSoFar: number, { signal, once }: Omit<Call, "path">) => Promise<void>;
};

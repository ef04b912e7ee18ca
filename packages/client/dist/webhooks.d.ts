import type { WebhookEvent } from "./types.ts";
export interface WebhookRequest {
    /** As it arrived, before any parsing. */
    body: string | Uint8Array | ArrayBuffer;
    headers: Headers | Record<string, string | string[] | undefined>;
    secret: string;
    /** How far the timestamp may be from this machine's clock. 300 by default. */
    toleranceSeconds?: number | undefined;
}
/** Checks a delivery's Standard Webhooks signature and gives its event. Drop repeats by the `webhook-id` header. */
export declare function verifyWebhook<Event = WebhookEvent>(request: WebhookRequest): Promise<Event>;

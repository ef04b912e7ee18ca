import { WebhookVerificationError } from "./errors.js";
import { requireAmounts } from "./timing.js";
const STANDARD_SECRET = /^whsec_([A-Za-z0-9+/]+={0,2})$/;
const SIGNATURE = /v1,([A-Za-z0-9+/]{43}=)(?=$|[ ,])/g;
const HMAC = { name: "HMAC", hash: "SHA-256" };
const refusal = (message) => new WebhookVerificationError("invalid_webhook", message);
const utf8 = (text) => new TextEncoder().encode(text);
const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
/** Checks a delivery's Standard Webhooks signature and gives its event. Drop repeats by the `webhook-id` header. */
export async function verifyWebhook(request) {
    const { headers, secret, toleranceSeconds = 300 } = request;
    if (typeof secret !== "string" || !secret)
        throw new TypeError("secret must be the webhook's secret.");
    requireAmounts({ toleranceSeconds });
    const body = bytesOf(request.body);
    const id = headerOf(headers, "webhook-id");
    const timestamp = headerOf(headers, "webhook-timestamp");
    const signatures = headerOf(headers, "webhook-signature");
    if (!/^\d+$/.test(timestamp))
        throw refusal("The webhook-timestamp header is not a number of seconds.");
    if (Math.abs(Date.now() / 1_000 - Number(timestamp)) > toleranceSeconds) {
        throw refusal(`The webhook-timestamp header is more than ${toleranceSeconds} seconds from now.`);
    }
    const encodedKey = STANDARD_SECRET.exec(secret)?.[1];
    const keyBytes = encodedKey ? fromBase64(encodedKey) : utf8(secret);
    const key = await crypto.subtle.importKey("raw", keyBytes, HMAC, false, ["verify"]);
    const signed = await new Blob([`${id}.${timestamp}.`, body]).arrayBuffer();
    for (const [, signature = ""] of signatures.matchAll(SIGNATURE)) {
        // Web Crypto compares in constant time.
        const matches = await crypto.subtle.verify(HMAC, key, fromBase64(signature), signed);
        if (matches)
            return JSON.parse(new TextDecoder().decode(body));
    }
    throw refusal("The signature does not match. Check the secret, and that the body is exactly as it arrived.");
}
function bytesOf(body) {
    if (typeof body === "string")
        return utf8(body);
    if (body instanceof ArrayBuffer || ArrayBuffer.isView(body))
        return new Uint8Array(body);
    throw new TypeError("body must be the request's text or bytes, not parsed JSON.");
}
function headerOf(headers, name) {
    const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
    const value = entries.find(([key]) => key.toLowerCase() === name)?.[1];
    if (!value)
        throw refusal(`The ${name} header is missing.`);
    return String(value);
}

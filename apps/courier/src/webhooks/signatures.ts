import { createHmac } from "node:crypto";
import type { DueDelivery } from "@longline/store";
import { readerEventOf } from "./body.ts";

const STANDARD_SECRET = /^whsec_([A-Za-z0-9+/]+={0,2})$/;

const hmac = (key: string | Buffer, prefix: string, body: Buffer) =>
  createHmac("sha256", key).update(prefix).update(body);

/** The headers that identify and sign one attempt. Receivers refuse an old timestamp, so each attempt is signed anew. */
export function signedHeaders(delivery: DueDelivery, body: Buffer, teamSecret: string): Record<string, string> {
  const { id, style, credentials } = delivery;
  const secret = credentials.secret ?? teamSecret;
  const timestamp = String(Math.floor(Date.now() / 1_000));
  const encodedKey = STANDARD_SECRET.exec(secret)?.[1];
  const standardKey = encodedKey ? Buffer.from(encodedKey, "base64") : secret;

  const headers: Record<string, string> = {
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${hmac(standardKey, `${id}.${timestamp}.`, body).digest("base64")}`,
  };
  if (style === "firecrawl")
    return { ...headers, "x-firecrawl-signature": `sha256=${hmac(secret, "", body).digest("hex")}` };
  return {
    ...headers,
    "x-reader-event": readerEventOf(delivery),
    "x-reader-delivery": id,
    ...(credentials.secret !== null && {
      "x-reader-timestamp": timestamp,
      "x-reader-signature": `sha256=${hmac(secret, `${timestamp}.`, body).digest("hex")}`,
    }),
  };
}

import type { RenderRequest } from "@longline/pipeline";
import type { CDPSession } from "playwright-core";
import { ignoreClosed } from "../waiting.ts";

// The body is handed over decoded, and its cookies are in the jar.
const NOT_HANDED_ON = /^(content-(length|encoding|disposition)|transfer-encoding|set-cookie|x-longline-failure)$/;

/** Answers a paused request with a page that the HTTP client has fetched. */
export function answerWith(cdp: CDPSession, requestId: string, fetched: NonNullable<RenderRequest["fetched"]>): void {
  const responseHeaders = Object.entries(fetched.headers).flatMap(([name, value]) =>
    value === undefined || NOT_HANDED_ON.test(name) ? [] : [{ name, value }],
  );
  // Chromium knows no phrase for an unusual status.
  const head = { responseCode: fetched.status, responsePhrase: "Fetched", responseHeaders };
  cdp.send("Fetch.fulfillRequest", { requestId, ...head, body: fetched.body.toString("base64") }).catch(ignoreClosed);
}

import { LonglineError } from "@longline/core";
import { stopsMidway } from "@longline/net";
import type { Render, RenderRequest } from "@longline/pipeline";
import type { Request, Response } from "playwright-core";
import { explainFailure } from "./failures.ts";
import type { Tab } from "./tab.ts";

// The HTTP client forgives more than Chromium, which refuses TLS 1.0 and a twentieth redirect, and never finishes a
// document whose ending is faulty. Such a page is fetched by that client, and then handed to a tab.

const FORGIVEN_BY_HTTP =
  /^net::ERR_(SSL_(VERSION_OR_CIPHER_MISMATCH|PROTOCOL_ERROR)|INVALID_HTTP_RESPONSE|RESPONSE_HEADERS_MULTIPLE_(LOCATION|CONTENT_DISPOSITION)|CONTENT_DECODING_|TOO_MANY_REDIRECTS)/;

/** Thrown by a navigation that the HTTP client might do better. */
export class RefusedAnswer extends Error {
  readonly failure: LonglineError;

  constructor(failure: LonglineError) {
    super(failure.message);
    this.failure = failure;
  }
}

export const mayBeForgiven = (chromiumCode: string) => FORGIVEN_BY_HTTP.test(chromiumCode);

/** Runs `visit`, but gives up as soon as the document that was asked for is refused, breaks off or looks cut off. */
export async function unlessRefused(
  tab: Tab,
  asked: RenderRequest,
  visit: () => ReturnType<Render>,
): ReturnType<Render> {
  const { page, session } = tab;
  const { promise: broken, reject } = Promise.withResolvers<never>();
  let first: Request | undefined;
  let judged: Promise<void> | undefined;

  function onResponse(response: Response): void {
    const request = response.request();
    if (!request.isNavigationRequest() || request.frame() !== page.mainFrame()) return;
    // A document that the page or an action went on to could not be fetched by itself.
    if (!first || request.redirectedFrom() === first) first = request;
  }

  function onFailure(request: Request): void {
    const code = request.failure()?.errorText ?? "";
    if (request !== first || session.cut() || !/LENGTH|CHUNKED|DECODING|CONNECTION|PROTOCOL|SSL/.test(code)) return;
    reject(new RefusedAnswer(explainFailure(session, new URL(request.url()), code)));
  }

  function onFinished(request: Request): void {
    if (request !== first || asked.fetched) return;
    judged = looksCutOff(request).then((isCutOff) => {
      if (isCutOff) reject(new RefusedAnswer(new LonglineError("bad_response", "The page seems to be cut off.")));
    });
  }

  page.on("response", onResponse).on("requestfailed", onFailure).on("requestfinished", onFinished);
  try {
    return await Promise.race([broken, visit().then((rendered) => judged?.then(() => rendered) ?? rendered)]);
  } catch (error) {
    if (!(error instanceof RefusedAnswer)) throw error;
    if (asked.fetched) throw error.failure;
    tab.isReusable = false;
    return { kind: "refused", failure: error.failure };
  } finally {
    page.off("response", onResponse).off("requestfailed", onFailure).off("requestfinished", onFinished);
  }
}

/**
 * Chromium gives no sign of a length that is too small, or of half a compressed stream. The guard's proxy sees to both,
 * but not inside a tunnel.
 */
async function looksCutOff(request: Request): Promise<boolean> {
  if (!request.url().startsWith("https:")) return false;
  try {
    const response = await request.response();
    if (response?.status() !== 200) return false;
    const { "content-type": type = "", "content-length": length, "content-encoding": coding } = response.headers();
    return /html/i.test(type) && Boolean(length || coding) && stopsMidway(await response.text());
  } catch {
    // The tab has gone on to another document.
    return false;
  }
}

import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import { type Document, joinWarnings } from "@longline/core";
import type { Extraction } from "@longline/extract";
import type { Response } from "./load.ts";
import type { Visit } from "./visit.ts";

export function documentOf(
  { job, page }: Visit,
  response: Response,
  extraction: Extraction,
  elapsedMs: number,
): Document {
  const { status } = response;
  const error = status >= 400 ? (STATUS_CODES[status] ?? `HTTP ${status}`) : undefined;
  return {
    ...extraction.content,
    warning: joinWarnings([error && `The site answered ${status} (${error}).`, ...extraction.warnings]),
    metadata: {
      ...extraction.metadata,
      scrapeId: job.kind === "scrape" ? job.id : randomUUID(),
      sourceURL: page.url,
      url: response.url.href,
      statusCode: status,
      contentType: response.headers["content-type"] ?? "",
      error,
      proxyUsed: "basic",
      creditsUsed: 1,
      renderedWith: "http",
      elapsedMs: Math.round(elapsedMs),
    },
  };
}

import { STATUS_CODES } from "node:http";
import { type Document, joinWarnings, type ServerMetadata } from "@longline/core";
import type { Extraction } from "@longline/extract";

type Origin = Pick<ServerMetadata, "scrapeId" | "sourceURL" | "url" | "statusCode" | "contentType" | "elapsedMs">;

export function documentOf(extraction: Extraction, origin: Origin): Document {
  const status = origin.statusCode;
  const error = status >= 400 ? (STATUS_CODES[status] ?? `HTTP ${status}`) : undefined;
  return {
    ...extraction.content,
    warning: joinWarnings([error && `The site answered ${status} (${error}).`, ...extraction.warnings]),
    metadata: {
      ...extraction.metadata,
      ...origin,
      error,
      proxyUsed: "basic",
      creditsUsed: 1,
      renderedWith: extraction.kind === "pdf" ? "pdf" : "http",
      elapsedMs: Math.round(origin.elapsedMs),
      quality: extraction.quality,
    },
  };
}

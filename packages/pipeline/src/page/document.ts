import { STATUS_CODES } from "node:http";
import { type Document, joinWarnings, type ServerMetadata } from "@longline/core";
import type { Extraction } from "@longline/extract";

type Origin = Pick<ServerMetadata, "scrapeId" | "sourceURL" | "url" | "statusCode" | "contentType" | "elapsedMs"> &
  Partial<Pick<ServerMetadata, "renderedWith" | "proxyUsed" | "proxyEscalated">>;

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
      proxyUsed: origin.proxyUsed ?? "basic",
      proxyMode: origin.proxyUsed === "stealth" ? "stealth" : "standard",
      proxyEscalated: origin.proxyEscalated ?? false,
      creditsUsed: 1,
      renderedWith: extraction.kind === "pdf" ? "pdf" : (origin.renderedWith ?? "http"),
      elapsedMs: Math.round(origin.elapsedMs),
      quality: extraction.quality,
    },
  };
}

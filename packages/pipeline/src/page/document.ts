import { STATUS_CODES } from "node:http";
import type { Conversion } from "@longline/convert";
import {
  type Document,
  joinWarnings,
  outcomeOfDocument,
  type Provenance,
  qualityAt,
  type ServerMetadata,
} from "@longline/core";

type Given = "scrapeId" | "sourceURL" | "url" | "statusCode" | "contentType" | "elapsedMs" | "contentHash";
type Optional = "renderedWith" | "proxyUsed" | "proxyEscalated" | "cacheState" | "cachedAt" | keyof Provenance;
export type Origin = Pick<ServerMetadata, Given> & Partial<Pick<ServerMetadata, Optional>>;

export function serverMetadataOf(origin: Origin, quality: ServerMetadata["quality"]): ServerMetadata {
  const status = origin.statusCode;
  return {
    ...origin,
    error: status >= 400 ? (STATUS_CODES[status] ?? `HTTP ${status}`) : undefined,
    proxyUsed: origin.proxyUsed ?? "basic",
    proxyMode: origin.proxyUsed === "stealth" ? "stealth" : "standard",
    proxyEscalated: origin.proxyEscalated ?? false,
    creditsUsed: status < 400 && quality !== "blocked" ? 1 : 0,
    renderedWith: origin.renderedWith ?? "http",
    elapsedMs: Math.round(origin.elapsedMs),
    quality: qualityAt(status, quality),
    outcome: outcomeOfDocument({ statusCode: status, quality }),
    fetchedAt: origin.cachedAt ?? new Date().toISOString(),
  };
}

export const renderedWithOf = ({ kind }: Conversion, wasRendered: boolean): ServerMetadata["renderedWith"] =>
  kind === "pdf" ? "pdf" : wasRendered ? "playwright" : "http";

export function documentOf(conversion: Conversion, origin: Origin, warning?: string): Document {
  const metadata = serverMetadataOf({ renderedWith: renderedWithOf(conversion, false), ...origin }, conversion.quality);
  const { statusCode, error } = metadata;
  return {
    ...conversion.content,
    warning: joinWarnings([error && `The site answered ${statusCode} (${error}).`, ...conversion.warnings, warning]),
    metadata: { ...conversion.metadata, ...metadata },
  };
}

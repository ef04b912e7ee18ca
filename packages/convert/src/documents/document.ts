import type { PageMetadata } from "@longline/core";
import { LonglineError } from "@longline/core/light";

/** A file that is not a web page, as simple HTML in which all of its text is escaped. */
export interface ReadDocument {
  html: string;
  metadata: PageMetadata;
  warnings: string[];
}

export const escapeHtml = (text: string) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const unreadable = (message: string, cause?: unknown) =>
  new LonglineError("unsupported_content", message, { cause });

/** The properties of a file that have some text in them. */
export function metadataOf(properties: Record<string, unknown>): PageMetadata {
  const metadata: PageMetadata = {};
  for (const [name, value] of Object.entries(properties)) {
    const text = typeof value === "string" && value.replace(/[\s\p{Cc}]+/gu, " ").trim();
    if (text) metadata[name] = text;
  }
  return metadata;
}

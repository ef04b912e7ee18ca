import { createHash } from "node:crypto";
import type { Conversion } from "@longline/convert";
import type { ScrapeOptions, Settings } from "@longline/core";
import { hashKey } from "@longline/store";
import { inOneOrder } from "../cache/keys.ts";
import type { RenderedPage } from "../render.ts";

/** All other options count, so that one which is added later cannot leave a page `unchanged` that it would change. */
export function resultShapeOf({ markdownWriter }: Settings, options: ScrapeOptions): string {
  const { maxAgeMs, storeInCache, timeoutMs, publicUrl, proxy, skipTlsVerification, headers, ...others } = options;
  const { zeroDataRetention, formats, llm, ...rest } = others;
  const own = llm?.own && { provider: llm.own.provider, name: llm.own.name };
  const shaping = { ...rest, formats: formats.toSorted(), llm: llm && { ...llm, own } };
  return hashKey(markdownWriter + JSON.stringify(shaping, inOneOrder));
}

/** A hash of all that the page gives in the formats that were asked for. Its other meta tags often hold tokens. */
export function digestOf(
  shape: string,
  { content, contentHash, metadata }: Conversion,
  { screenshot, actions }: Partial<Pick<RenderedPage, "screenshot" | "actions">> = {},
): string {
  const { markdown, ...formats } = content;
  // A PDF that a browser prints holds the time of printing, so it is left out.
  const acted = [actions?.scrapes, actions?.javascriptReturns];
  const hash = createHash("sha256");
  hash.update(JSON.stringify([shape, contentHash, metadata.title, metadata.description, formats, acted]));
  for (const picture of [screenshot, ...(actions?.screenshots ?? [])]) if (picture) hash.update(picture.data);
  return hashKey(hash.digest());
}

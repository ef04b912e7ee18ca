import { RESULT_FIELDS } from "../http/job-schemas.ts";
import {
  among,
  either,
  failed,
  integer,
  listOf,
  named,
  noted,
  object,
  string,
  time,
  uuid,
} from "../http/json-schema.ts";
import { ENRICHMENT } from "./model-answers.ts";

// The schemas of the answers that many of Firecrawl's routes share.

export const quality = among("ok", "thin", "blocked", "loginWall", "consentWall", "soft404", "appShell", "httpError");

export const FIRECRAWL_ERROR = named(
  "Error",
  object(
    { success: failed, error: string, code: noted(string, "Branch on this"), error_code: string, errorCode: string },
    { details: either(listOf(object({ path: listOf(either(string, integer)), message: string })), object({})) },
  ),
);

export const METADATA = named(
  "Metadata",
  noted(
    object(
      {
        scrapeId: uuid,
        sourceURL: noted(string, "The URL as it was requested"),
        url: noted(string, "Where redirects ended"),
        statusCode: integer,
        contentType: string,
        creditsUsed: integer,
        renderedWith: among("http", "playwright", "pdf"),
        elapsedMs: integer,
        quality,
      },
      {
        ...{ title: string, description: string, language: string, canonicalUrl: string },
        error: noted(string, "Set when the site answered 4xx or 5xx"),
        proxyUsed: among("basic", "stealth"),
        cacheState: among("hit", "miss"),
        cachedAt: time,
        ...RESULT_FIELDS,
      },
    ),
    "The page's other meta tags appear under their own names",
  ),
);

export const DOCUMENT_FORMATS = named(
  "Formats",
  object(
    {},
    {
      ...{
        markdown: string,
        html: string,
        rawHtml: string,
        plainText: string,
        links: listOf(string),
        images: listOf(string),
      },
      screenshot: noted(string, "A signed URL"),
      attributes: listOf(object({ selector: string, attribute: string, values: listOf(string) })),
      chunks: listOf(object({ content: string, index: integer }, { score: { type: "number" } })),
      actions: object({
        screenshots: listOf(string),
        scrapes: listOf(object({ url: string, html: string })),
        javascriptReturns: listOf(object({ type: string }, { value: {} })),
        pdfs: listOf(string),
      }),
      ...ENRICHMENT,
      warning: string,
    },
  ),
);

export const DOCUMENT = named("Document", { allOf: [object({ metadata: METADATA }), DOCUMENT_FORMATS] });

export const DNS_NOTE = "A name that does not resolve gives a 200 with `success: false`, as with Firecrawl.";

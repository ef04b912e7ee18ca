import type { Content, ContentOptions, PageMetadata, Quality } from "@longline/core";
import type { ContentKind } from "./content-kind.ts";
import type { Check } from "./quality/rating.ts";
import type { Scripts } from "./scripts/index.ts";
import type { View } from "./scripts/view.ts";

export interface Source {
  /** The HTML is what a browser made of the page, so it cannot be waiting for scripts. */
  wasRendered?: boolean;
  bytes: Uint8Array;
  /** Where the bytes came from, after redirects. */
  url: string;
  /** The Content-Type header. */
  contentType?: string;
  /** The answer's status and headers help to recognise a block, login or consent page. */
  status?: number;
  headers?: Record<string, string | undefined>;
  /** The frames that an earlier conversion wanted, by the URL that it named. Null for one that could not be read. */
  frames?: Map<string, FrameSource | null> | undefined;
}

/** A frame's HTML or text. */
export type FrameSource = Pick<Source, "bytes" | "url" | "contentType" | "headers">;

/** Where a page sends its reader by itself. */
export interface Refresh {
  url: string;
  /** What is lost by following it: nothing, a notice of the move, or content, such as a download's instructions. */
  holds: "nothing" | "notice" | "content";
  /** It is the page itself, which has little to show. */
  isReload?: boolean;
  /** The target may expect a cookie from the page's scripts, so a browser would do better. */
  needsScripts?: boolean;
}

export interface ConversionOptions extends ContentOptions {
  /** Also list the links that a crawl can follow. */
  discover?: boolean;
  /** Also give `contentHash`. That takes the Markdown, even if it was not asked for. */
  hash?: boolean;
  /** Also give `view`. */
  view?: boolean;
  writer?: "direct" | "turndown";
}

/** Told how many of a PDF's pages have been read. `total` is infinite until the file is open. */
export type OnProgress = (done: number, total: number) => void;

export interface Conversion {
  kind: ContentKind;
  /** Only the formats that were asked for. */
  content: Content;
  metadata: PageMetadata;
  quality: Quality;
  /** Set when a browser may be shown more than this answer. */
  check?: Check | undefined;
  contentHash?: string;
  warnings: string[];
  /** With `discover`, every distinct http(s) link of the whole page. */
  discovered: string[];
  /** Set when the page is a redirect. */
  refresh?: Refresh | undefined;
  /** The frames that are the page's content. Fetch them, and convert the page again with `Source.frames`. */
  wantedFrames?: string[] | undefined;
  /** For a page that was not rendered, and has scripts that might add to it. */
  scripts?: Scripts | undefined;
  view?: View | undefined;
}

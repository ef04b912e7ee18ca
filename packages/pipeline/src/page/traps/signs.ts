import type { Conversion } from "@longline/convert";
import type { Content, PageMetadata, Quality } from "@longline/core";
import { type PageTags, unpackValue } from "@longline/store";
import { tagsOf } from "../page-tags.ts";
import type { Cached, Response } from "../types.ts";
import { contentHashOfEntry } from "../verdict.ts";

/** What a crawl's rules need to know of a page that has loaded. */
export interface PageSigns {
  url: URL;
  status: number;
  quality: Quality;
  tags: PageTags;
  contentHash: string | undefined;
  /** Whether it has Markdown already, and only a few lines of it. */
  isShort: boolean;
  /** It may cost a conversion, so it is asked for only once something odd has been seen. */
  markdown(): Promise<string | undefined>;
}

const SHORT = { characters: 600, packedBytes: 1_500 };

export function signsOfEntry({ url, entry }: Cached): PageSigns {
  const { statusCode: status, quality, tags } = entry.facts;
  const read = () => unpackValue<Content & { metadata: PageMetadata }>(entry.body.data);
  return {
    ...{ url, status, quality, tags: tags ?? tagsOf(read().metadata, {}, url), contentHash: contentHashOfEntry(entry) },
    isShort: entry.body.data.length < SHORT.packedBytes,
    markdown: async () => read().markdown,
  };
}

/** For a 304 to a series' validators. */
export function signsOfUnchanged({ url, headers, confirms }: Response): PageSigns {
  const { canonical, ...tags } = tagsOf({}, headers, url);
  const contentHash = confirms?.contentHash;
  return { url, status: 200, quality: "ok", tags, contentHash, isShort: false, markdown: async () => undefined };
}

export function signsOfConversion(
  { url, status, headers }: Response,
  { kind, quality, metadata, contentHash, content }: Conversion,
  toMarkdown: () => Promise<Conversion>,
): PageSigns {
  return {
    ...{ url, status, quality, tags: tagsOf(metadata, headers, url), contentHash },
    isShort: (content.markdown?.length ?? Infinity) < SHORT.characters,
    markdown: async () => content.markdown ?? (kind === "html" ? (await toMarkdown()).content.markdown : undefined),
  };
}

import { type Child, h } from "../dom.ts";
import { live } from "../live.ts";
import { heading, hrefWith, notice } from "../parts.ts";
import { preview } from "../preview.ts";
import type { PageDocument, ViewContext } from "../types.ts";

interface Result {
  url: string;
  document: PageDocument | null;
  failure: { message: string } | null;
}

export function pageView({ id, query, signal }: ViewContext): Child {
  return [
    h("a", { class: "back", href: hrefWith(query, { position: "" }) }, "← Back to the job"),
    live<Result>(
      { from: `/console/api/jobs/${id}/page?${query}`, signal, everyMs: null },
      ({ url, document, failure }) => [
        heading(url, null),
        document ? preview(document) : notice("bad", failure?.message),
      ],
    ),
  ];
}

import { LonglineError } from "@longline/core";
import type { Render } from "./render.ts";
import { ACTS, siteOf } from "./site.ts";
import type { Visit } from "./types.ts";

/** The browser was sent on to a URL that would act, and did not request it. */
export class LedToAction extends Error {
  readonly url: URL;

  constructor(url: URL) {
    super("The page leads to a URL that would act.");
    this.url = url;
  }
}

/** A browser follows redirects by itself, so it is barred from the URLs that a crawl must not request. */
export function stoppingAtActions(render: Render, { job, page }: Visit): Render {
  const site = page.role === "page" && page.landedUrl !== null ? siteOf(job, page.landedUrl) : null;
  if (!site?.crawl.avoidActionLinks) return render;

  return (request) => {
    let barred: URL | undefined;
    function mayVisit(url: URL): boolean {
      if (request.mayVisit?.(url) === false) return false;
      if (url.href === request.url.href || site?.whole.whyNot(url) !== ACTS) return true;
      barred = url;
      return false;
    }
    return render({ ...request, mayVisit }).catch((error: unknown) => {
      throw barred && error instanceof LonglineError && error.code === "url_blocked" ? new LedToAction(barred) : error;
    });
  };
}

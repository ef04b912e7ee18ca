import type { Conversion, Scripts } from "@longline/convert";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Visit } from "../types.ts";

// Starting a browser costs as much as some hundred static pages, so only these pages are worth a sample with no sign.
const EARLY_PAGES = 5;
const LATE_PAGE = 10_000;
const FEW_LINKS = 5;
const MANY_LINKS = 25;
const LEAST_PAGES_OF_BATCH = 20;
/** How long a batch's short page waits for a full one, which would show that the site's server writes its content. */
const LOOKS_FOR_FULL_PAGE = { pages: 16, ms: 2_000 };

interface Progress {
  pages: number;
  /** Once it is set, it holds for the job's later pages on the domain, which then wait for the sample. */
  answer?: Promise<boolean> | boolean;
  /** Those of the first pages that had plenty of text. */
  fullTemplates?: number[];
  /** Called for each of the first pages, while a short one waits. */
  onPage?: () => void;
}

/** Whether the job's first pages with this template are all short. Any site has a few that are, such as its imprint. */
function staysShort(seen: Progress, template: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LOOKS_FOR_FULL_PAGE.ms, true);
    seen.onPage = () => {
      const hasFullPage = seen.fullTemplates?.includes(template);
      if (!hasFullPage && seen.pages < LOOKS_FOR_FULL_PAGE.pages) return;
      clearTimeout(timer);
      resolve(!hasFullPage);
    };
    seen.onPage();
  });
}

/** Says whether a job should sample a domain whose pages have scripts, but show no sign of needing them. */
export function createExplorer({ store }: Runtime<"pagesOf">) {
  const progress = new LRUCache<string, Progress>({ max: 10_000 });
  const keyOf = ({ job, page }: Visit) => job.id + page.domain;

  async function isBatchWorthIt({ job, page, owner }: Visit, seen: Progress, scripts: Scripts): Promise<boolean> {
    if (job.openPages < LEAST_PAGES_OF_BATCH) return false;
    const open = await store.pagesOf(owner).countOpenPages(job.id, page.domain, LEAST_PAGES_OF_BATCH);
    return open >= LEAST_PAGES_OF_BATCH - EARLY_PAGES && (scripts.isSimple || staysShort(seen, scripts.template));
  }

  return {
    mayExplore(visit: Visit, scripts: Scripts, { discovered }: Conversion): Promise<boolean> | boolean {
      const { isShort, isSimple, template } = scripts;
      const { job, page } = visit;
      if (scripts.isBare) return true;
      if (job.kind === "scrape" || job.spec.crawl?.limit === 1) return false;
      const leadsNowhere = page.role === "start" && discovered.length < FEW_LINKS;
      if (job.kind === "map") return leadsNowhere;

      let seen = progress.get(keyOf(visit));
      if (!seen && visit.isLastOfDomain) return false;
      seen ??= { pages: 0 };
      if (seen.pages++ === 0) progress.set(keyOf(visit), seen);
      if (seen.pages === LATE_PAGE) seen.answer = true;
      if (job.kind === "batch" && seen.pages <= LOOKS_FOR_FULL_PAGE.pages) {
        if (!isShort) seen.fullTemplates = [...(seen.fullTemplates ?? []), template];
        seen.onPage?.();
      }
      if (seen.pages > EARLY_PAGES) return seen.answer ?? false;

      if (job.kind === "batch") {
        if (isSimple || isShort) seen.answer ??= isBatchWorthIt(visit, seen, scripts).catch(() => false);
      } else if (isSimple || leadsNowhere || (isShort && seen.pages === 1 && discovered.length < MANY_LINKS)) {
        // A crawl's other short pages are mostly lists of links, which show that the server does the work.
        seen.answer ??= true;
      }
      return seen.answer ?? false;
    },

    /** The browser is not to be had, so the job's other pages need not ask. */
    giveUp: (visit: Visit) => void progress.set(keyOf(visit), { pages: 1, answer: false }),
  };
}

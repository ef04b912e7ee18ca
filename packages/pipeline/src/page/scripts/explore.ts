import type { Conversion, Scripts } from "@longline/convert";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Visit } from "../types.ts";

// Starting a browser costs as much as some hundred static pages, so only these pages are worth a sample with no sign.
const EARLY_PAGES = 5;
const LATE_PAGE = 1_000;
const FEW_LINKS = 5;
const MANY_LINKS = 25;
const LEAST_PAGES_OF_BATCH = 20;

interface Progress {
  pages: number;
  /** Once it is set, it holds for the job's later pages on the domain, which then wait for the sample. */
  answer?: Promise<boolean> | boolean;
}

/** Says whether a job should sample a domain whose pages have scripts, but show no sign of needing them. */
export function createExplorer({ store }: Runtime<"pagesOf">) {
  const progress = new LRUCache<string, Progress>({ max: 10_000 });
  const keyOf = ({ job, page }: Visit) => job.id + page.domain;

  async function isLargeBatch({ job, page, owner }: Visit): Promise<boolean> {
    if (job.openPages < LEAST_PAGES_OF_BATCH) return false;
    const open = await store.pagesOf(owner).countOpenPages(job.id, page.domain, LEAST_PAGES_OF_BATCH);
    return open >= LEAST_PAGES_OF_BATCH - EARLY_PAGES;
  }

  return {
    mayExplore(visit: Visit, { isShort, isSimple }: Scripts, { discovered }: Conversion): Promise<boolean> | boolean {
      const { job, page } = visit;
      if (job.kind === "scrape" || job.spec.crawl?.limit === 1) return false;
      const leadsNowhere = page.role === "start" && discovered.length < FEW_LINKS;
      if (job.kind === "map") return leadsNowhere;

      let seen = progress.get(keyOf(visit));
      if (!seen && visit.isLastOfDomain) return false;
      seen ??= { pages: 0 };
      if (seen.pages++ === 0) progress.set(keyOf(visit), seen);
      if (seen.pages === LATE_PAGE) seen.answer ??= true;
      // A crawl's short pages are mostly lists of links, which show that the server does the work.
      const isSlight =
        isSimple ||
        leadsNowhere ||
        (isShort && (job.kind === "batch" || (seen.pages === 1 && discovered.length < MANY_LINKS)));
      if (seen.pages <= EARLY_PAGES && isSlight) {
        seen.answer ??= job.kind === "crawl" || isLargeBatch(visit).catch(() => false);
      }
      return seen.answer ?? false;
    },

    /** The browser is not to be had, so the job's other pages need not ask. */
    giveUp: (visit: Visit) => void progress.set(keyOf(visit), { pages: 1, answer: false }),
  };
}

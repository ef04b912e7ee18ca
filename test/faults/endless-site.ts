import { numbered, page, startSite } from "../support/site.ts";
import { sleep } from "../support/wait.ts";

const CHAINS = 8;
const PAGE_MS = 150;

/** A site of several chains of pages. They grow until `end()`, so a crawl lasts however long its faults take. */
export async function startEndlessSite() {
  let linked = CHAINS;
  let length = Infinity;
  let loading = 0;

  const site = await startSite({
    "/": page("Home", numbered(CHAINS)),
    async "*"({ path }) {
      if (!path.startsWith("/p/")) return undefined;
      loading++;
      await sleep(PAGE_MS);
      loading--;
      const next = Number(path.slice("/p/".length)) + CHAINS;
      if (next >= length) return page(path);
      linked = Math.max(linked, next + 1);
      return page(path, [`/p/${next}`]);
    },
  });
  const urlsUpTo = (count: number) => ["/", ...numbered(count)].map((path) => site.url(path));

  return {
    url: site.url(),
    close: site.close,
    isLoading: () => loading > 0,
    /** Every page that is known so far, and the next of each chain, which nobody has been told of. */
    horizon: () => urlsUpTo(linked + CHAINS),
    /** Gives every URL that the site has. */
    end() {
      length = linked + CHAINS;
      return urlsUpTo(length);
    },
  };
}

import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { isAssetUrl, MOST_SKIPS_COUNTED, parseLink, type Rulebook, type Skip } from "@longline/core";
import type { Robots } from "@longline/net";
import {
  BY_ROBOTS,
  frontierSize,
  type LeasedPage,
  type NewPage,
  type PageAddress,
  type SkippedUrl,
} from "@longline/store";
import { judgeLink } from "./judge-link.ts";
import type { RobotsFiles } from "./robots.ts";
import { createSeenLinks, type SeenLinks } from "./seen-links.ts";
import { NOT_TEXT, type Site } from "./site.ts";

/** The links that are followed, and those that are not. */
export interface Discovery {
  found: NewPage[];
  skips: SkippedUrl[];
}

export interface Discoverer {
  /** Call `remember` once the rest is committed. */
  links(
    site: Site,
    rules: Rulebook,
    hrefs: string[],
    from: Pick<LeasedPage, "depth" | "postgresStartMs">,
  ): Promise<Discovery & { remember(): void }>;
  /** The pages that a sitemap lists. They are no link hops away, unless `depth` says so. */
  listed(site: Site, rules: Rulebook, hrefs: string[], depth?: number): Promise<Discovery>;
}

interface Wanted extends PageAddress {
  isForbidden: boolean;
  hasNoLinks: boolean;
}

/** Null for a link that is no URL of a page. */
type Judged = Wanted | Skip | null;

/** A link as it was judged, until it is committed. From then on, the least depth at which it has been. */
type Seen = Judged | number;

const SEEN_BYTES_PER_GENERATION = 4 * 2 ** 20;
const LINKS_PER_YIELD = 2_000;
const HAS_NO_LINKS = /\.(pdf|docx?|xlsx?|pptx?|json|csv)$|(?<!llms[\w-]*)\.txt$/i;
const TOO_DEEP: Skip = { reason: "depth", rule: "hops", detail: "It is too many links away from the start page." };

/** Turns what pages and sitemaps point to into frontier rows, and says why the other links get none. */
export function createDiscoverer(robots: RobotsFiles): Discoverer {
  // Most links appear on every page of a site. This filters repeats before Postgres, which still removes any that get
  // through.
  const seenBy = createSeenLinks<Seen>(SEEN_BYTES_PER_GENERATION);

  /** Only the first link to each of the site's origins has to wait, for its robots.txt. */
  function createJudge(site: Site, rules: Rulebook): (href: string) => Judged | Promise<Judged> {
    const agent = robots.agentOf(site.job);
    const robotsByOrigin = new Map<string, Robots | undefined>();
    const foreignOrigins = new Map<string, Skip>();

    const wanted = (url: URL): Wanted => ({
      ...site.addressOf(url),
      isForbidden: agent !== null && robotsByOrigin.get(url.origin)?.allows(url, agent) === false,
      hasNoLinks: site.job.kind === "map" && HAS_NO_LINKS.test(url.pathname),
    });

    async function wantedAtNewOrigin(url: URL): Promise<Wanted> {
      // If this origin's robots.txt has not been read yet, it is checked when the page is fetched.
      const isInside = site.judge(url) === "inside";
      robotsByOrigin.set(url.origin, isInside ? await robots.known(site.job, url.origin) : undefined);
      return wanted(url);
    }

    return (href) => {
      // Outside links often go to a few sites, and need not be parsed.
      const foreign = foreignOrigins.get(href.slice(0, href.indexOf("/", "https://".length)));
      if (foreign) return foreign;
      const url = parseLink(href);
      if (!url) return null;
      const skip = judgeLink(site, rules, url);
      if (skip?.rule === "site" || skip?.rule === "subdomain") foreignOrigins.set(url.origin, skip);
      return skip ?? (agent === null || robotsByOrigin.has(url.origin) ? wanted(url) : wantedAtNewOrigin(url));
    };
  }

  async function discover(site: Site, rules: Rulebook, hrefs: string[], depth: number, seen?: SeenLinks<Seen>) {
    const judge = createJudge(site, rules);
    const collector = createCollector(site, depth);
    const fresh: string[] = [];
    for (const href of hrefs) {
      const known = seen?.get(href);
      if (typeof known === "number" && known <= depth) continue;
      if (fresh.push(href) % LINKS_PER_YIELD === 0) await yieldToEventLoop();
      const judging = known === undefined || typeof known === "number" ? judge(href) : known;
      const judged = judging instanceof Promise ? await judging : judging;
      if (known === undefined) seen?.set(href, judged);
      if (judged) collector.add(href, judged);
    }
    return { ...collector.discovery, fresh };
  }

  return {
    async links(site, rules, hrefs, from) {
      const depth = from.depth + 1;
      // A promoted replica may lack links that the old primary had stored, so it is sent all of them again.
      const seen = seenBy(`${site.job.id} ${from.postgresStartMs}`);
      const { found, skips, fresh } = await discover(site, rules, hrefs, depth, seen);
      function remember(): void {
        for (const href of fresh) {
          const known = seen.get(href);
          if (typeof known !== "number" || known > depth) seen.set(href, depth);
        }
      }
      return { found, skips, remember };
    },

    async listed(site, rules, hrefs, depth = 0) {
      const { found, skips } = await discover(site, rules, hrefs, depth);
      return { found, skips };
    },
  };
}

/** Its name is a file's, so only its answer can show that it is a page. */
const isInDoubt = (url: string) => isAssetUrl(new URL(url));

/** Gathers one page's or sitemap's links, but no more of a kind than the store could use. */
function createCollector({ job, crawl }: Site, depth: number) {
  const discovery: Discovery = { found: [], skips: [] };
  const mostPages = frontierSize(job.kind, crawl) + MOST_SKIPS_COUNTED;
  const keys = new Set<string>();
  const counts = new Map<string, number>();

  function hasRoom(kind: string, most: number): boolean {
    const count = counts.get(kind) ?? 0;
    counts.set(kind, count + 1);
    return count < most;
  }

  function addPage({ key, url, domain, isForbidden, hasNoLinks }: Wanted): void {
    const isTooDeep = depth > (crawl.maxHops ?? Infinity);
    if (isForbidden && !isTooDeep) {
      if (isInDoubt(url)) discovery.skips.push({ ...NOT_TEXT, url });
      else if (job.kind === "crawl") discovery.found.push({ key, url, domain, role: "page", depth, state: "failed" });
      else if (hasRoom("robots", mostPages)) discovery.skips.push({ ...BY_ROBOTS, key, url });
      return;
    }
    if (!(keys.has(key) ? hasRoom("duplicate", MOST_SKIPS_COUNTED) : keys.size < mostPages)) return;
    keys.add(key);
    const listsOnly = job.kind === "map" && (depth === 0 || (depth === crawl.maxHops && !isInDoubt(url)) || hasNoLinks);
    if (isTooDeep) discovery.skips.push({ ...TOO_DEEP, key, url });
    else discovery.found.push({ key, url, domain, role: "page", depth, state: listsOnly ? "listed" : "held" });
  }

  return {
    discovery,
    add(url: string, judged: Wanted | Skip): void {
      if ("key" in judged) addPage(judged);
      else if (hasRoom(judged.reason, MOST_SKIPS_COUNTED)) discovery.skips.push({ ...judged, url });
    },
  };
}

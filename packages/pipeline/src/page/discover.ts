import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { parseLink, type Rulebook } from "@longline/core";
import type { Robots } from "@longline/net";
import { frontierSize, type LeasedPage, type NewPage } from "@longline/store";
import { LRUCache } from "lru-cache";
import { judgeLink } from "./judge-link.ts";
import type { RobotsFiles } from "./robots.ts";
import type { Site } from "./site.ts";

interface Discovery {
  found: NewPage[];
  /** To call once `found` is committed. */
  remember(): void;
}

export interface Discoverer {
  links(
    site: Site,
    rules: Rulebook,
    hrefs: string[],
    from: Pick<LeasedPage, "depth" | "postgresStartMs">,
  ): Promise<Discovery>;
  /** The pages that a sitemap lists. They are no link hops away. */
  listed(site: Site, rules: Rulebook, hrefs: string[]): Promise<NewPage[]>;
}

const SEEN_BYTES = 8 * 2 ** 20;
const LINKS_PER_YIELD = 2_000;
const HAS_NO_LINKS = /\.(pdf|docx?|xlsx?|pptx?|txt|md|json|csv)$/i;

/** Turns what pages and sitemaps point to into frontier rows. */
export function createDiscoverer(robots: RobotsFiles): Discoverer {
  // Most links appear on every page of a site. This filters repeats before Postgres, which still removes any that get
  // through.
  const seenAtDepth = new LRUCache<string, number>({ maxSize: SEEN_BYTES, sizeCalculation: (_, key) => key.length });

  async function pagesOf(
    site: Site,
    rules: Rulebook,
    hrefs: string[],
    depth: number,
    fromSitemap: boolean,
  ): Promise<NewPage[]> {
    const { job, crawl } = site;
    const agent = robots.agentOf(job);
    const rulesByOrigin = new Map<string, Robots | undefined>();
    const wanted = new Map<string, NewPage>();
    const forbidden: NewPage[] = [];

    for (const [index, href] of hrefs.entries()) {
      if (index % LINKS_PER_YIELD === LINKS_PER_YIELD - 1) await yieldToEventLoop();
      if (wanted.size >= frontierSize(job.kind, crawl)) break;
      const url = parseLink(href);
      if (!url || judgeLink(site, rules, url)) continue;

      // If this origin's robots.txt has not been read yet, it is checked when the page is fetched.
      if (agent !== null && !rulesByOrigin.has(url.origin)) {
        rulesByOrigin.set(url.origin, site.judge(url) === "inside" ? await robots.known(job, url.origin) : undefined);
      }
      const page = { ...site.addressOf(url), role: "page", depth } as const;
      if (agent !== null && rulesByOrigin.get(url.origin)?.allows(url, agent) === false) {
        if (job.kind === "crawl") forbidden.push({ ...page, state: "failed" });
      } else if (!wanted.has(page.key)) {
        const listOnly =
          job.kind === "map" && (fromSitemap || depth === crawl.maxHops || HAS_NO_LINKS.test(url.pathname));
        wanted.set(page.key, { ...page, state: listOnly ? "listed" : "held" });
      }
    }
    return [...wanted.values(), ...forbidden];
  }

  return {
    async links(site, rules, hrefs, from) {
      const depth = from.depth + 1;
      // A promoted replica may lack links that the old primary had stored, so it is sent all of them again.
      const scope = `${site.job.id}${from.postgresStartMs} `;
      const keyOf = (href: string) => scope + href;
      const fresh = hrefs.filter((href) => (seenAtDepth.get(keyOf(href)) ?? Infinity) > depth);
      return {
        found: await pagesOf(site, rules, fresh, depth, false),
        remember() {
          for (const href of fresh) seenAtDepth.set(keyOf(href), depth);
        },
      };
    },

    listed: (site, rules, hrefs) => pagesOf(site, rules, hrefs, 0, true),
  };
}

import type { Job, ReadyWork } from "@longline/core";
import type { CachedFacts } from "@longline/store";
import { cacheUseOf, isCacheableUrl, urlKeyOf } from "../page/cache/keys.ts";
import { isFresh } from "../page/cache/page-cache.ts";
import { isKnownToLack, mayLackContent } from "../page/scripts/cached.ts";
import { siteSheetOf } from "../page/scripts/sheets.ts";
import { cachedVerdict, contentHashOfEntry } from "../page/verdict.ts";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { OUTBOX_CHANNEL, TASKS_CHANNEL } from "../runtime/wake.ts";

/**
 * Answers a scrape from the cache in the gateway, so that a hit waits for neither a worker nor a token. The function
 * that it gives resolves to false when a worker has to take the page.
 */
export function serveFromCache(
  { settings, store, queue, metrics }: Runtime<"scrapes">,
  { spec, url, rules }: Pick<Job, "spec"> & { url: URL; rules: TeamRules },
): (work: ReadyWork) => Promise<boolean> {
  const startedAt = performance.now();
  const use = cacheUseOf(settings, { kind: "scrape", spec });
  if (!use || use.maxAgeMs === 0 || !isCacheableUrl(url) || settings.robotsEverywhere) return async () => false;
  const key = { urlKey: urlKeyOf(rules.team.id, url), variant: use.variant };
  // Asked while the job is being stored.
  const reading = store.scrapes.readCacheEntry(key, use.lifeMs).catch(() => undefined);

  /** Only a page that scripts are likely to add to is worth asking Redis about. */
  async function isLacking(facts: CachedFacts): Promise<boolean> {
    const isInDoubt =
      !facts.scripts || facts.scripts.isShort || facts.scripts.isSimple || facts.scripts.signs.length > 0;
    if (!mayLackContent(facts) || !isInDoubt || spec.scrape.renderJs === false) return false;
    const learnt = await queue.tallies.read(siteSheetOf({ teamId: rules.team.id, spec }, url)).catch(() => undefined);
    return learnt !== undefined && isKnownToLack(learnt, facts, url, false);
  }

  return async (work) => {
    const entry = await reading;
    // Policy may by now forbid the URL that the page redirected to, so a worker has to check it.
    if (!entry || !isFresh(entry, use) || entry.facts.movedTo || !contentHashOfEntry(entry)) return false;
    if (await isLacking(entry.facts)) return false;
    const [page] = await store.scrapes.leasePages(work);
    if (!page) return false;
    const verdict = cachedVerdict({ scrapeId: work.jobId, page, rules, startedAt }, key, entry);
    const { hasHooks, makesTasksDue } = await store.scrapes.commitVisits(work.jobId, [{ page, verdict }]);
    if (hasHooks) queue.signals.send(OUTBOX_CHANNEL);
    if (makesTasksDue) queue.signals.send(TASKS_CHANNEL);
    metrics.cacheLookups.inc({ result: "hit" });
    metrics.pages.inc({ engine: page.engine, outcome: verdict.kind });
    return true;
  };
}

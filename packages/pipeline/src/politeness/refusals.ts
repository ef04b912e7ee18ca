import { type Failure, parseTargetUrl } from "@longline/core";
import type { OpenCircuit } from "@longline/queue";
import type { LeasedPage, StoredJob, Verdict } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Refusal } from "./limit-set.ts";

type Hold = Pick<Refusal, "waitMs" | "paused"> & Partial<Pick<Refusal, "by" | "circuit">>;

/** What a scrape is told when its wait would outlast its timeout. */
export function tooLongToWait(domain: string, { waitMs, paused, by, circuit }: Hold): Failure {
  const tooLong = `the wait of ${Math.ceil(waitMs / 1_000)} s is longer than the timeout leaves.`;
  if (circuit) {
    const message = `${domain} keeps failing and is only being probed, and ${tooLong} Last failure: ${circuit.reason}`;
    return { code: "domain_unavailable", message };
  }
  let cause = paused ? `${domain} asked for a pause` : `The rate limit for ${domain} is used up`;
  if (by?.of === "team") cause = "Your team is running as many pages at once as it may";
  if (by?.of === "teamOnDomain") cause = `Your team's limit for ${domain} is used up`;
  return { code: "timeout", message: `${cause}, and ${tooLong}` };
}

/** The verdict for a page on a dead domain. Undefined if it is on a host or port that has not been seen to fail. */
export function verdictOnDead(
  { job, rules }: { job: StoredJob; rules: TeamRules },
  page: LeasedPage,
  circuit: OpenCircuit,
): Verdict | undefined {
  const url = URL.parse(page.movedTo ?? page.url);
  if (!url || !circuit.covers(url.origin) || !rules.allows(url)) return undefined;
  if (page.role === "sitemap") return { kind: "skipped" };
  if (job.kind === "map" && page.role === "page") {
    return { kind: "visited", link: { url: parseTargetUrl(page.url).href } };
  }
  const message = `${page.domain} has stayed unavailable, so its pages were given up. Last failure: ${circuit.reason}`;
  return { kind: "failed", failure: { code: "domain_unavailable", message } };
}

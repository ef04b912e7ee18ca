import { type ErrorCode, isGone, LonglineError } from "@longline/core";
import { decodeRobots, type HttpClient, isHangUp, isHtmlPage, isUnreached, ROBOTS_MAX_BYTES } from "@longline/net";
import { pace, type Wait } from "../politeness/pace.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Checks } from "./checks/index.ts";
import { requestFor } from "./request.ts";
import { pauseIfAsked } from "./retry.ts";
import type { Response, Visit } from "./types.ts";

const TIMEOUT_MS = 15_000;
/** A caller means these for its page. They would make the site send none of this file, or a part. */
const ASKS_FOR_LESS = /^(?:if-|range$)/i;
/** Errors of the request's route, which say nothing about the file. */
const OF_THE_ROUTE = new Set<ErrorCode>(["proxy_failed", "unavailable"]);
const NO_SUCH_SITE = new Set<ErrorCode>(["dns_not_found", "dns_unavailable", "url_blocked"]);
const SITE_IS_FAILING = new Set<ErrorCode>(["timeout", "connection_failed"]);
/** The 4xx that ask for another request, and so do not say that there is no file. */
const ASKS_AGAIN = new Set([408, 421, 425, 426, 429]);
const SHORTEST_RULE = "\nDisallow: /";
const RULE = /^[ \t]*(?:dis)?allow[ \t]*:/im;

/** Stands for no rules until a browser has been let into the site, which may then show a file. */
export const REFUSED = "# refused";

/** Stands for a file that a check keeps shut, unless its 4xx says that there are no rules. It is never stored. */
export const BEHIND_CHECK = "# behind a check";

export interface RobotsDeps {
  http: HttpClient;
  checks: Pick<Checks, "atRobotsTxt">;
}

/**
 * The text of a site's robots.txt, or nothing when it has none. As RFC 9309 says, a 4xx means that there are no rules,
 * and a site whose file cannot be read may not be crawled. That throws. `doubted` is what an earlier request got
 * before its answer broke off.
 */
export async function downloadRobots(
  runtime: Runtime,
  deps: RobotsDeps,
  visit: Visit,
  url: URL,
  doubted?: Buffer,
): Promise<string | Wait> {
  const request = requestFor(visit, url);
  const chain: { wait: Wait | null; hasMoved: boolean } = { wait: null, hasMoved: false };

  function explain(error: unknown): never {
    if (!(error instanceof LonglineError) || OF_THE_ROUTE.has(error.code)) throw error;
    // The site as a whole cannot be reached, and no option would change that.
    if (!chain.hasMoved && (NO_SUCH_SITE.has(error.code) || isUnreached(error))) throw error;
    // A fault of this one file must not count against the domain, which other jobs can still read.
    if (!SITE_IS_FAILING.has(error.code)) visit.health.began(undefined);
    // A server that hangs up may do so at every path, as a balancer does that has nothing behind it.
    const keepsCode = error.code === "tls_failed" || (!chain.hasMoved && isHangUp(error.cause));
    throw unreadable(visit, url, error.message, keepsCode ? error.code : undefined);
  }

  const result = await deps.http
    .get({
      ...request,
      headers: Object.fromEntries(Object.entries(request.headers ?? {}).filter(([name]) => !ASKS_FOR_LESS.test(name))),
      timeoutMs: Math.min(request.timeoutMs, TIMEOUT_MS),
      maxBytes: ROBOTS_MAX_BYTES,
      truncate: true,
      keepsCutBody: true,
      async beforeRedirect(to, { isRepeat }) {
        chain.hasMoved ||= !isRepeat;
        if (!visit.rules.allows(to)) return false;
        chain.wait = await pace(runtime, visit, { url: to, step: "unbroken" });
        return chain.wait === null;
      },
    })
    .catch(explain);
  // With no wait, the team's own policy has ruled the file out.
  if (result.kind === "stopped") return chain.wait ?? "";
  const atCheck = await deps.checks.atRobotsTxt(visit, url, result);
  if (atCheck === "passed") return downloadRobots(runtime, deps, visit, url);
  if (typeof atCheck === "object") return atCheck;
  const inBrowser = visit.checks.robotsTxt;
  if (inBrowser?.origin === url.origin && (atCheck || (result.status >= 400 && !isGone(result.status))))
    return textOf({ ...result, status: 200, body: inBrowser.body.subarray(0, ROBOTS_MAX_BYTES), warnings: [] }).catch(
      explain,
    );
  if (atCheck && (result.status < 300 || result.status >= 500 || result.status === 429)) return BEHIND_CHECK;
  await pauseIfAsked(runtime, visit, result);
  if (result.status >= 500 || result.status === 429) throw unreadable(visit, url, `It answered ${result.status}.`);
  // A connection hardly breaks twice at the same place, so then it is the length that is wrong.
  const mayBeWhole = result.status < 300 && result.warnings !== undefined && endsLikeRules(result);
  if (mayBeWhole && !doubted) {
    const wait = await pace(runtime, visit, { url, step: "unbroken" });
    return wait ?? downloadRobots(runtime, deps, visit, url, result.body);
  }
  const isConfirmed = mayBeWhole && doubted?.equals(result.body);
  const text = await textOf(isConfirmed ? { ...result, warnings: [] } : result).catch(explain);
  return text === "" && !isGone(result.status) && !visit.checks.pass ? REFUSED : text;
}

function endsLikeRules({ body, headers }: Response): boolean {
  const text = body.toString("latin1");
  const lacksNoRule = Number(headers["content-length"]) - body.length < SHORTEST_RULE.length;
  return (lacksNoRule || /[\r\n]/.test(text.slice(-1))) && RULE.test(text);
}

async function textOf({ status, body, warnings }: Response): Promise<string> {
  if (status >= 400 && !ASKS_AGAIN.has(status)) return "";
  if (status >= 300) throw new LonglineError("bad_response", `It answered ${status}.`);
  const text = await decodeRobots(body);
  if (isHtmlPage(text)) return "";
  // Any rule may be in the part that is missing.
  if (warnings?.length) throw new LonglineError("bad_response", warnings.join(" "));
  return text;
}

/** The error for a robots.txt that could not be read. `reason` is a sentence. */
export function unreadable({ job }: Visit, url: URL, reason: string, code: ErrorCode = "robots_unavailable") {
  const remedy = job.spec.crawl ? "set ignoreRobotsTxt" : "turn off LONGLINE_ROBOTS_EVERYWHERE";
  const message = `${url.href} could not be read, so the site may not be crawled for now. ${reason}`;
  return new LonglineError(code, `${message} If you may read the site anyway, ${remedy}.`);
}

import { LonglineError } from "@longline/core";
import { pace, type Step, type Wait } from "../politeness/pace.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { RobotsFiles } from "./robots.ts";
import type { Visit } from "./types.ts";

/** Checks policy and robots.txt. With a `step`, a request is about to be made, and it also waits for the limits. */
export async function checkAndPace(
  { runtime, robots }: { runtime: Runtime; robots: RobotsFiles },
  visit: Visit,
  url: URL,
  step?: Step,
): Promise<Wait | null> {
  visit.rules.check(url);
  const agent = robots.agentOf(visit.job);
  let crawlDelayMs = 0;
  if (agent !== null) {
    const rules = await robots.read(visit, url.origin);
    if ("kind" in rules) return rules;
    if (!rules.allows(url, agent)) {
      throw new LonglineError("robots_disallowed", `${url.origin}/robots.txt forbids ${url.pathname}.`);
    }
    crawlDelayMs = rules.crawlDelayMs(agent);
  }
  return step ? pace(runtime, visit, { url, step, crawlDelayMs }) : null;
}

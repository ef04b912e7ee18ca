import { DEFAULT_SCRAPE_OPTIONS, type TargetResult } from "@longline/core";
import { packValue, type StoredJob } from "@longline/store";
import { batchInput, partOf } from "../../jobs/submit.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Answered, Question } from "../ask/questions.ts";
import { asNew, type Judged } from "../changes/judge.ts";
import { baselineKeyOf } from "../changes/keys.ts";
import { reportable } from "../tasks/session.ts";
import { type CheckRun, waitingFor } from "./check-run.ts";
import { checkPage } from "./findings.ts";
import { ownerOf, type QueryHit } from "./start-target.ts";

/**
 * Records search hits that are not scraped, as new or known. A hit that has left the results is not reported as
 * removed. True when it has started a part in which a model judges the new hits. It is then called again with that
 * `part`.
 */
export async function closeSearch(
  { store }: Runtime<"results" | "baselines" | "checks">,
  run: CheckRun,
  hits: QueryHit[],
  part: StoredJob | undefined,
): Promise<boolean> {
  const { teamId } = run.job;
  const { monitorId, results } = run.state();
  const owner = { monitorId, targetId: (results.at(-1) as TargetResult).targetId };
  const byKey = new Map(hits.map((hit) => [baselineKeyOf(teamId, { owner }, hit.url), hit]));
  const known = await store.baselines.pagesThatExisted([...byKey.keys()]);
  const fresh = [...byKey].flatMap(([key, hit]) => (known.has(key) ? [] : hit));

  let judged: Judged[] = [];
  const allUnjudged = (reason: string) => fresh.map(() => ({ warning: `The hit was not judged: ${reason}` }));
  const goal = part?.kind === "search" && fresh.length > 0 && (await store.checks.readMonitorPlan(monitorId))?.goal;
  if (goal) {
    try {
      await askToJudge(run, fresh, goal);
      return true;
    } catch (error) {
      judged = allUnjudged(reportable(error).message);
    }
  } else if (part?.kind === "ask") {
    const answered = (await store.results.readOutput(part.id)) as Answered<Judged[]> | undefined;
    judged = answered?.value ?? allUnjudged(part.failure?.message ?? "no answer came.");
  }

  const seen = {
    teamId,
    owner,
    statusCode: 200,
    scrapeId: null,
    scrapedAt: new Date(),
    data: await packValue({ markdown: "" }),
  };
  const findings = [...byKey].map(([key, hit]) => {
    const { url, title, description, query } = hit;
    const status = known.has(key) ? "same" : "new";
    return {
      key,
      page: checkPage({
        targetId: owner.targetId,
        url,
        status,
        metadata: { title, description, query },
        ...judged[fresh.indexOf(hit)],
      }),
    };
  });
  await run.advance(
    { current: undefined },
    { findings, baselines: [...byKey].map(([key, { url }]) => ({ ...seen, key, url })) },
  );
  return false;
}

/** As a part of its own, so that it waits for the model like any other work. */
function askToJudge(run: CheckRun, fresh: QueryHit[], goal: string): Promise<void> {
  const changes = fresh.map(({ url, title, description }) => ({ url, text: asNew(`${title}\n${description}`) }));
  const question: Question = { kind: "judgments", goal, changes };
  const task = { state: question, needs: "model" as const };
  const part = partOf(ownerOf(run.job), { ...batchInput([], DEFAULT_SCRAPE_OPTIONS), kind: "ask", task });
  return run.advance({ current: { ...waitingFor(part.id), hits: run.state().current?.hits } }, { part });
}

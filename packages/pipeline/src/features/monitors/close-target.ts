import { crawlWarningOf, type Failure, joinWarnings, type TargetResult } from "@longline/core";
import type { StoredJob, UnseenPage } from "@longline/store";
import { resultsOf } from "../../jobs/results.ts";
import { batchInput, partOf, targetOf } from "../../jobs/submit.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { reportable } from "../tasks/session.ts";
import { type CheckRun, type PartProgress, waitingFor } from "./check-run.ts";
import { closeSearch } from "./close-search.ts";
import { checkPage, findingsOf } from "./findings.ts";
import { ownerOf } from "./start-target.ts";

const REMOVALS_PER_STEP = 500;

const resultOf = (run: CheckRun) => run.state().results.at(-1) as TargetResult;

/** Records what the target's part has found. True when that has started another part, which has to be waited for. */
export async function closeTarget(
  runtime: Runtime<"jobs" | "results" | "baselines" | "checks">,
  run: CheckRun,
  progress: PartProgress,
): Promise<boolean> {
  const part = await runtime.store.jobs.readJob(progress.partId);
  if (progress.hits) return closeSearch(runtime, run, progress.hits, part);
  const { isDoubtful } = part ? await record(runtime, run, part, progress) : progress;
  if (part?.status !== "completed") {
    return leave(run, { code: "conflict", message: `Its ${part?.kind ?? "job"} was ${part?.status ?? "deleted"}.` });
  }
  if (!part.spec.crawl) return leave(run);

  await noteWarning(run, crawlWarningOf(part));

  // A known page counts as removed only if a complete crawl with no errors did not reach it. Otherwise it is fetched.
  const isCut = part.documents >= part.spec.crawl.limit;
  // A start page with no link at all is most often a notice of maintenance.
  const isWhole =
    part.documents > 1 && !isCut && !isDoubtful && !(await runtime.store.checks.hadUnreadablePages(part.id));
  return isWhole ? removeUnseen(runtime, run) : fetchUnseen(runtime, run, part, part.spec.crawl.limit);
}

async function leave(run: CheckRun, failure?: Failure): Promise<false> {
  const result = { ...resultOf(run), ...(failure && { error: failure.message, errorCode: failure.code }) };
  await run.advance({ current: undefined, results: run.state().results.with(-1, result) });
  return false;
}

/** A step may be repeated after a crash, and must not add its warning twice. */
async function noteWarning(run: CheckRun, warning: string | undefined): Promise<void> {
  const result = resultOf(run);
  if (!warning || result.warning?.includes(warning)) return;
  await run.advance({
    results: run.state().results.with(-1, { ...result, warning: joinWarnings([result.warning, warning]) }),
  });
}

async function record(
  runtime: Runtime<"results" | "baselines">,
  run: CheckRun,
  part: StoredJob,
  progress: PartProgress,
): Promise<PartProgress> {
  let current = progress;
  for await (const some of resultsOf(runtime, part.id, { by: "position", from: progress.recorded })) {
    const findings = await findingsOf(runtime.store, part, some);
    const isDoubtful = current.isDoubtful || findings.some(({ mayHideLinks }) => mayHideLinks);
    current = { ...current, recorded: current.recorded + some.length, isDoubtful };
    await run.advance({ current }, { findings });
  }
  return current;
}

function unseen({ store }: Runtime<"checks">, run: CheckRun, limit: number): Promise<UnseenPage[]> {
  return store.checks.unseenPages(
    { checkId: run.job.id, monitorId: run.state().monitorId, targetId: resultOf(run).targetId },
    limit,
  );
}

async function removeUnseen(runtime: Runtime<"checks">, run: CheckRun): Promise<false> {
  const { targetId } = resultOf(run);
  for (;;) {
    const findings = (await unseen(runtime, run, REMOVALS_PER_STEP)).map(
      ({ key, url, scrapeId: previousScrapeId }) => ({
        key,
        page: checkPage({ targetId, url, status: "removed", previousScrapeId }),
      }),
    );
    if (findings.length === 0) return leave(run);
    await run.advance({}, { findings });
  }
}

async function fetchUnseen(
  runtime: Runtime<"jobs" | "checks">,
  run: CheckRun,
  crawl: StoredJob,
  limit: number,
): Promise<boolean> {
  const targets = (await unseen(runtime, run, limit)).map(({ url }) => targetOf(url));
  if (targets.length === 0) return leave(run);
  const { scrape } = runtime.store.jobs.withSecrets(crawl).spec;
  // Track each page under the URL that it is known by, wherever that redirects now.
  const changes = scrape.changes && { ...scrape.changes, byFinalUrl: false };
  // With the crawl's URL, its login and headers go to that site as they did, and to no other.
  const url = runtime.store.jobs.openLogin(crawl.spec.url ?? "");
  const batch = batchInput(targets, { ...scrape, changes });
  const part = partOf(ownerOf(run.job), { ...batch, spec: { ...batch.spec, url } });
  try {
    await run.advance({ current: waitingFor(part.id) }, { part });
    return true;
  } catch (error) {
    const { code, message } = reportable(error);
    return leave(run, {
      code,
      message: `${targets.length} known pages that the crawl missed were not fetched: ${message}`,
    });
  }
}

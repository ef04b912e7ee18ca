import { asksForBrowser, LonglineError } from "@longline/core";
import { UNTIL_RESUMED, type Wait } from "../politeness/pace.ts";
import type { Render } from "./render.ts";
import { requestFor } from "./request.ts";
import type { Response, Visit } from "./types.ts";

// Of the time that a waiting caller has left, this much is kept for converting and storing the page.
const RESERVE = { share: 0.2, mostMs: 1_500 };
// More is kept when the page may still have to be fetched plainly.
const RESERVE_FOR_HTTP = { share: 0.4, mostMs: 8_000 };
// A map follows links for a few seconds only, so a page that never settles must not use them up.
const MAP_SAMPLE_MS = 5_000;

const msKept = (leftMs: number, { share, mostMs }: typeof RESERVE) => Math.min(leftMs * share, mostMs);
export const msKeptForHttp = (leftMs: number) => msKept(leftMs, RESERVE_FOR_HTTP);

/**
 * Renders a page, or says to use plain HTTP: for a file, when there is no browser and the caller did not ask for one,
 * and when the browser fails at a page that was sent there only for a try.
 */
export async function loadInBrowser(
  render: Render,
  visit: Visit,
  { url, maxBytes, pace }: { url: URL; maxBytes: number; pace(): Promise<Wait | null> },
): Promise<Response | Wait | { kind: "useHttp"; warnings: string[]; refusal?: LonglineError }> {
  const { job, page, paused, egress } = visit;
  // A page in a tab keeps making requests of its own, so a pause closes the tab.
  const signal = AbortSignal.any([visit.signal, paused]);
  const options = job.spec.scrape;
  const { headers = {}, credentialsFor = url } = requestFor(visit, url);
  const isOnlyATry = page.browserReason !== null && page.browserReason !== "shell";
  const isSampleOfMap = job.kind === "map" && page.browserReason === "sample";
  const leftMs = job.deadlineAt && job.deadlineAt.getTime() - Date.now();
  const deadlineAt =
    leftMs === null ? null : new Date(Date.now() + leftMs - msKept(leftMs, isOnlyATry ? RESERVE_FOR_HTTP : RESERVE));

  const stop: { wait: Wait | null } = { wait: null };
  // The wait for a tab is not browser time.
  let loadingSince: number | undefined;
  const rendered = await render({
    ...{ url, options, headers, credentialsFor, maxBytes, deadlineAt, signal },
    owner: visit.owner,
    timeoutMs: Math.min(leftMs ?? options.timeoutMs, isSampleOfMap ? MAP_SAMPLE_MS : Infinity),
    sessionKey: job.id,
    isOnlyPage: job.kind === "scrape",
    cookies: page.cookies,
    proxy: egress?.proxy,
    async mayLoadNow() {
      stop.wait = await pace();
      if (stop.wait === null) loadingSince ??= performance.now();
      return stop.wait === null;
    },
    mayVisit: visit.rules.allows,
    skipTlsVerification: options.skipTlsVerification,
  })
    .catch((error: unknown) => {
      if (paused.aborted) return { kind: "putOff" } as const;
      if (!(error instanceof LonglineError) || signal.aborted || error.code === "unavailable") throw error;
      if (isOnlyATry || (error.code === "browser_unavailable" && !asksForBrowser(options))) return error;
      throw error;
    })
    .finally(() => {
      if (loadingSince !== undefined) visit.usage.browserMs += performance.now() - loadingSince;
    });

  if (rendered instanceof LonglineError) {
    visit.usage.browserFailure = rendered.message;
    // Whether a failed sample is worth a warning depends on the page.
    if (page.browserReason === "sample") return { kind: "useHttp", warnings: [] };
    const prefix =
      rendered.code === "browser_unavailable" ? "" : "A try in the browser failed, so content may be missing. ";
    return { kind: "useHttp", warnings: [prefix + rendered.message] };
  }
  if (rendered.kind === "putOff") return stop.wait ?? UNTIL_RESUMED;
  if (rendered.kind === "refused") return { kind: "useHttp", warnings: [], refusal: rendered.failure };
  if (rendered.kind === "file") {
    const lostSomething = options.screenshot || options.actions?.length;
    return { kind: "useHttp", warnings: lostSomething ? ["This is a file, so it has no screenshot or actions."] : [] };
  }
  const { html, screenshot, actions, ...answer } = rendered;
  const body = Buffer.from(html);
  visit.memory.resize(body.length);
  return { ...answer, kind: "response", body, redirects: 0, rendered: { screenshot, actions } };
}

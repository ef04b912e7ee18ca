import { type Api, createApi } from "./api.ts";
import { type Handler, type Routes, type Site, startSite } from "./site.ts";
import { createTeam } from "./teams.ts";
import { sleep } from "./wait.ts";

/** The longest `timeout` that the API takes, so that no silent request ends before its test does. */
export const NO_TIMEOUT = { timeout: 300_000 };
/** Gives the cluster an administrative key, so that a test can make teams with keys of their own. */
export const WITH_TEAMS = { LONGLINE_API_KEY: "operator" };
/** An empty variable counts as unset. */
export const DEFAULT_RATE = { LONGLINE_DOMAIN_RPS: "" };
export const DEFAULT_POOL = { LONGLINE_DATABASE_POOL_SIZE: "" };

/** Sites that are each a domain of their own. */
export function startSites(count: number, routes: Routes): Promise<Site[]> {
  return Promise.all(Array.from({ length: count }, () => startSite(routes)));
}

/** A client that calls as a new team. */
export async function newTeam(cluster: { url: string; api: Api }): Promise<Api> {
  return createApi(cluster.url, (await createTeam(cluster)).key);
}

/** One batch for each list of URLs. A few are sent at a time, so that the gateway's own queue stays short. */
export async function startBatches(api: Api, lists: string[][], options: Record<string, unknown> = {}) {
  const atOnce = 10;
  const jobs = [];
  for (let from = 0; from < lists.length; from += atOnce) {
    jobs.push(...(await Promise.all(lists.slice(from, from + atOnce).map((urls) => api.startBatch(urls, options)))));
  }
  return jobs;
}

/** Counts the requests that reach `handler`, on however many sites it serves. */
export function counted(handler: Handler) {
  const requests = { open: 0, peak: 0, closed: 0 };
  const route: Handler = (visit, response) => {
    requests.open += 1;
    requests.peak = Math.max(requests.peak, requests.open);
    response.once("close", () => {
      requests.open -= 1;
      requests.closed += 1;
    });
    return handler(visit, response);
  };
  return { route, requests };
}

/** Waits until a count has stayed the same for `quietMs`. */
export async function untilSteady(count: () => number, quietMs = 500): Promise<void> {
  for (let last = Number.NaN; last !== count(); await sleep(quietMs)) last = count();
}

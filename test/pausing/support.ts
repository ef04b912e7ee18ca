import { expect } from "vitest";
import { numbered } from "../support/site.ts";
import { query, withRedis } from "../support/stores.ts";
import { sleep, until } from "../support/wait.ts";

/** A paused job starts no request after this long. */
export const PAUSE_MS = 2_000;

export const urlsOn = (site, count, prefix = "/p/") => numbered(count, prefix).map((path) => site.url(path));

async function send(api, job, verb) {
  const { body } = await api.request("POST", `${job.path}/${verb}`);
  expect(body).toEqual({ success: true, status: "scraping", paused: verb === "pause" });
}

export const pause = (api, job) => send(api, job, "pause");
export const resume = (api, job) => send(api, job, "resume");

export async function pauseAndWait(api, job) {
  await pause(api, job);
  await sleep(PAUSE_MS);
}

/** The job's leases on pages and tasks, and the attempts that its pages have lost. */
export async function stateOf({ databaseUrl }, { id }) {
  const [state] = await query(
    databaseUrl,
    `select (count(*) filter (where leased) + (select count(lease) from tasks where job_id = '${id}'))::int as leases,
      (sum(failures + crashes) + (select coalesce(sum(crashes), 0) from tasks where job_id = '${id}'))::int as lost
    from pages where job_id = '${id}'`,
  );
  return state;
}

export const untilLeases = (cluster, job, count) =>
  until(`${count} leases`, async () => (await stateOf(cluster, job)).leases === count);

export const keysOf = ({ redisUrl }, pattern) => withRedis(redisUrl, (redis) => redis.keys(pattern));

/** Waits until the job gives this reason, and returns all that it gives. */
export async function waitingFor(job, reason) {
  let waiting: unknown;
  const probe = async () => {
    ({ waiting } = await job.status("?limit=1"));
    return waiting?.some((cause) => cause.reason === reason) && waiting;
  };
  return until(() => `${reason}, among ${JSON.stringify(waiting)}`, probe);
}

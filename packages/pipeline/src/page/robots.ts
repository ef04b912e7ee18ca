import { parseRobots, type Robots } from "@longline/net";
import type { StoredJob } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Wait } from "../politeness/pace.ts";
import { pace } from "../politeness/pace.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { BEHIND_CHECK, downloadRobots, REFUSED, type RobotsDeps, unreadable } from "./download-robots.ts";
import type { Visit } from "./types.ts";

export interface RobotsFiles {
  /** The name that the job looks up in robots.txt, or null when it does not obey it. */
  agentOf(job: StoredJob): string | null;
  /** The rules for an origin, if any worker has read them for this job. */
  known(job: StoredJob, origin: string): Promise<Robots | undefined>;
  /** The same, read from the site when need be. */
  read(visit: Visit, origin: string): Promise<Robots | Wait>;
}

const OWN_AGENT = "Longline";
// RFC 9309 allows a day.
const MAX_AGE_MS = 23 * 3_600_000;
const IN_MEMORY = { maxSize: 8 * 2 ** 20, ttl: 600_000 };
const ENTRY_OVERHEAD_BYTES = 1_000;
const NONE_SO_FAR = parseRobots("");
const UNREAD = parseRobots("");

const unlessOutdated = (robots: Robots | undefined, { checks }: Visit) =>
  robots === NONE_SO_FAR && checks.pass ? undefined : robots;

// A job that is reopened reads the files again, as the last run may have met a site that was broken.
const keyOf = (job: StoredJob, origin: string) => `${job.id} ${job.reopenings} ${origin}`;

export function createRobotsFiles(runtime: Runtime<"robotsFiles">, deps: RobotsDeps): RobotsFiles {
  const { store, settings } = runtime;
  const cache = new LRUCache<string, Robots>(IN_MEMORY);
  const reading = new Map<string, Promise<Robots | Wait>>();

  function remember(job: StoredJob, origin: string, body: string): Robots {
    const robots = body === REFUSED ? NONE_SO_FAR : parseRobots(body);
    cache.set(keyOf(job, origin), robots, { size: body.length + ENTRY_OVERHEAD_BYTES });
    return robots;
  }

  async function known(job: StoredJob, origin: string): Promise<Robots | undefined> {
    const cached = cache.get(keyOf(job, origin));
    if (cached) return cached;
    const body = await store.robotsFiles.readRobotsFile({ jobId: job.id, origin, maxAgeMs: MAX_AGE_MS });
    return body === null ? undefined : remember(job, origin, body);
  }

  async function readAnew(visit: Visit, origin: string): Promise<Robots | Wait> {
    if (visit.checks.pass) cache.delete(keyOf(visit.job, origin));
    const stored = unlessOutdated(await known(visit.job, origin), visit);
    if (stored) return stored;
    const url = new URL("/robots.txt", origin);
    const body =
      (await pace(runtime, visit, { url, step: "redirect" })) ?? (await downloadRobots(runtime, deps, visit, url));
    if (typeof body !== "string") return body;
    if (body === BEHIND_CHECK) return UNREAD;
    await store.robotsFiles.saveRobotsFile({ jobId: visit.job.id, origin, body });
    return remember(visit.job, origin, body);
  }

  return {
    known,

    agentOf({ spec: { crawl } }) {
      if (crawl) return crawl.ignoreRobotsTxt ? null : (crawl.robotsUserAgent ?? OWN_AGENT);
      return settings.robotsEverywhere ? OWN_AGENT : null;
    },

    async read(visit, origin) {
      const { job, egress, checks } = visit;
      const cached = unlessOutdated(cache.get(keyOf(job, origin)), visit);
      if (cached) return cached;
      // Only pages with the same proxy share a read, or one proxy's failure would be held against another.
      const key = `${keyOf(job, origin)} ${egress?.proxy}`;
      const read = reading.get(key) ?? readAnew(visit, origin).finally(() => reading.delete(key));
      reading.set(key, read);
      const robots = await read;
      const url = new URL("/robots.txt", origin);
      if (robots === UNREAD) checks.robotsTxtFailure = unreadable(visit, url, "It is behind a check.");
      else if (checks.pass) checks.robotsTxtFailure = undefined;
      return robots;
    },
  };
}

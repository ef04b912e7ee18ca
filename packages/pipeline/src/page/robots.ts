import { LonglineError } from "@longline/core";
import { type HttpClient, parseRobots, ROBOTS_MAX_BYTES, type Robots } from "@longline/net";
import type { StoredJob } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Wait } from "../politeness/pace.ts";
import { pace } from "../politeness/pace.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { requestFor } from "./request.ts";
import { pauseIfAsked } from "./retry.ts";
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
const TIMEOUT_MS = 15_000;

// A job that is reopened reads the files again, as the last run may have met a site that was broken.
const keyOf = (job: StoredJob, origin: string) => `${job.id} ${job.reopenings} ${origin}`;

export function createRobotsFiles(runtime: Runtime<"robotsFiles">, http: HttpClient): RobotsFiles {
  const { store, settings } = runtime;
  const cache = new LRUCache<string, Robots>(IN_MEMORY);
  const reading = new Map<string, Promise<Robots | Wait>>();

  function remember(job: StoredJob, origin: string, body: string): Robots {
    const robots = parseRobots(body);
    cache.set(keyOf(job, origin), robots, { size: body.length + ENTRY_OVERHEAD_BYTES });
    return robots;
  }

  async function known(job: StoredJob, origin: string): Promise<Robots | undefined> {
    const cached = cache.get(keyOf(job, origin));
    if (cached) return cached;
    const body = await store.robotsFiles.readRobotsFile({ jobId: job.id, origin, maxAgeMs: MAX_AGE_MS });
    return body === null ? undefined : remember(job, origin, body);
  }

  /**
   * The file's text, or nothing when the site has none. After a 5xx, a 429 or a timeout, the site may not be crawled
   * for now.
   */
  async function download(visit: Visit, url: URL): Promise<string | Wait> {
    const unavailable = (reason: string) =>
      new LonglineError("robots_unavailable", `${url.href} ${reason}, so the site may not be crawled for now.`);
    const request = requestFor(visit, url);
    const stop: { wait: Wait | null } = { wait: null };
    const result = await http
      .get({
        ...request,
        timeoutMs: Math.min(request.timeoutMs, TIMEOUT_MS),
        maxBytes: ROBOTS_MAX_BYTES,
        truncate: true,
        async beforeRedirect(to) {
          if (!visit.rules.allows(to)) return false;
          stop.wait = await pace(runtime, visit, { url: to, step: "unbroken" });
          return stop.wait === null;
        },
      })
      .catch((error: unknown) => {
        const code = error instanceof LonglineError ? error.code : undefined;
        if (code === "too_many_redirects" || code === "bad_response") return undefined;
        throw code === "timeout" ? unavailable("did not answer in time") : error;
      });
    if (result?.kind !== "response") return stop.wait ?? "";
    await pauseIfAsked(runtime, visit, result);
    if (result.status >= 500 || result.status === 429) throw unavailable(`answered ${result.status}`);
    return result.status < 300 ? result.body.toString() : "";
  }

  async function readAnew(visit: Visit, origin: string): Promise<Robots | Wait> {
    const stored = await known(visit.job, origin);
    if (stored) return stored;
    const url = new URL("/robots.txt", origin);
    const body = (await pace(runtime, visit, { url, step: "redirect" })) ?? (await download(visit, url));
    if (typeof body !== "string") return body;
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
      // Only pages with the same proxy share a read, or one proxy's failure would be held against another.
      const key = `${keyOf(visit.job, origin)} ${visit.egress?.proxy}`;
      const ready = cache.get(keyOf(visit.job, origin)) ?? reading.get(key);
      if (ready) return ready;
      const fresh = readAnew(visit, origin).finally(() => reading.delete(key));
      reading.set(key, fresh);
      return fresh;
    },
  };
}

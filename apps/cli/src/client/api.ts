import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@longline/core";
import { CommandError } from "../errors.ts";
import { unlessStopped } from "../stop-signal.ts";
import { createAdminApi } from "./admin-api.ts";

const READ_PATIENCE_MS = 60_000;
const READ_RETRY_MS = 1_000;
const READ_TIMEOUT_MS = 30_000;
const ADMIN_TIMEOUT_MS = 300_000;
const CANCEL_TIMEOUT_MS = 5_000;

export interface Server {
  url: string;
  apiKey: string | undefined;
}

export interface Page {
  markdown?: string;
  warning?: string;
  metadata: { url: string; sourceURL: string; statusCode: number };
}

export interface CrawlStatus {
  status: "scraping" | "completed" | "failed" | "cancelled";
  data: Page[];
  next?: string;
  error?: string;
}

export interface CrawlErrors {
  errors: { url: string; error: string }[];
  robotsBlocked: string[];
}

/** The server is away or busy, so asking again may help. */
class Unavailable extends CommandError {}

export type Api = ReturnType<typeof createApi>;

export function createApi({ url, apiKey }: Server, stop: AbortSignal) {
  const headers = { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) };

  async function send<Answer>(method: string, path: string, signal: AbortSignal, body?: object): Promise<Answer> {
    let response: Response;
    let text: string;
    try {
      response = await fetch(url + path, { method, headers, signal, body: body ? JSON.stringify(body) : null });
      text = await response.text();
    } catch (error) {
      stop.throwIfAborted();
      const cause = error instanceof Error ? (error.cause ?? error) : error;
      throw new Unavailable(`Could not reach Longline at ${url}: ${messageOf(cause)}`);
    }
    const answer = parseEnvelope(text);
    if (answer?.success) return answer as Answer;

    const { status } = response;
    const message = answer?.error ?? `${url} answered with status ${status}, and not as Longline's API does.`;
    if (status === 401) throw new CommandError(`${message}\nSet LONGLINE_API_KEY to the key of the server at ${url}.`);
    if (status === 403 && path.startsWith("/admin/")) {
      throw new CommandError(`${message}\nSet LONGLINE_API_KEY to the server's own key, or one made with --admin.`);
    }
    if (status === 429 || status >= 500) throw new Unavailable(message);
    throw new CommandError(message, { exitCode: status === 400 ? 2 : 1 });
  }

  /** A job outlives a restart of the server, so whoever follows it should too. */
  async function read<Answer>(path: string): Promise<Answer> {
    const deadline = Date.now() + READ_PATIENCE_MS;
    for (;;) {
      try {
        return await send<Answer>("GET", path, AbortSignal.any([stop, AbortSignal.timeout(READ_TIMEOUT_MS)]));
      } catch (error) {
        if (!(error instanceof Unavailable) || Date.now() > deadline) throw error;
        await unlessStopped(stop, sleep(READ_RETRY_MS));
      }
    }
  }

  return {
    // Never retried, as a key could be made twice. Clearing a large cache is what takes long.
    admin: createAdminApi((method, path, body) =>
      send(method, path, AbortSignal.any([stop, AbortSignal.timeout(ADMIN_TIMEOUT_MS)]), body),
    ),
    scrape: (request: { url: string; maxAge: number }) => send<{ data: Page }>("POST", "/v2/scrape", stop, request),
    // Not tied to `stop`: a crawl whose id never arrived could not be cancelled.
    startCrawl: (request: { url: string; limit: number | undefined; scrapeOptions: { maxAge: number } }) =>
      send<{ id: string; warning?: string }>("POST", "/v2/crawl", AbortSignal.timeout(READ_TIMEOUT_MS), request),
    crawlStatus: (id: string, skip: number) => read<CrawlStatus>(`/v2/crawl/${id}?skip=${skip}`),
    crawlErrors: (id: string) => read<CrawlErrors>(`/v2/crawl/${id}/errors`),
    cancelCrawl: (id: string) => send("DELETE", `/v2/crawl/${id}`, AbortSignal.timeout(CANCEL_TIMEOUT_MS)),
  };
}

function parseEnvelope(text: string): { success: boolean; error?: string } | undefined {
  try {
    const answer = JSON.parse(text);
    return typeof answer?.success === "boolean" ? answer : undefined;
  } catch {
    return undefined;
  }
}

import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { ApiDocument } from "./api.ts";
import { freshHost } from "./site.ts";
import { sleep, until } from "./wait.ts";

/** A Firecrawl body has `type`, `id` and `data`; a Reader body has `event`, `jobId` and `page`. */
interface EventBody {
  type?: string;
  id?: string;
  data?: ApiDocument[];
  event?: string;
  jobId?: string;
  page?: { url: string; markdown?: string; error?: string };
  [field: string]: unknown;
}

/** One request that a receiver read in full. */
export interface Attempt {
  /** The `webhook-id` header. */
  id: string;
  /** `started`, `page`, `completed`, `failed` or `cancelled`, in either dialect. */
  event: string;
  jobId: string | undefined;
  pageUrl: string | undefined;
  path: string;
  headers: IncomingHttpHeaders;
  raw: string;
  body: EventBody;
  atMs: number;
  /** Null until it is answered, and for ever if the sender left first. */
  status: number | null;
}

type Reply = number | "hang" | { status: number; headers: Record<string, string> };
export type Behaviour = Reply | ((attempt: Attempt) => Reply | Promise<Reply>);
export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/** A webhook receiver on a loopback address of its own, so nothing takes its port while it is down. */
export async function startReceiver(initially: Behaviour = 200, { host = freshHost() } = {}) {
  const attempts: Attempt[] = [];
  let behaviour = initially;
  let active = 0;
  let peak = 0;

  const server = createServer(async (request, response) => {
    active += 1;
    peak = Math.max(peak, active);
    response.once("close", () => {
      active -= 1;
    });
    // A sender that is killed leaves half a body.
    const raw = await text(request).catch(() => null);
    if (raw === null) return;
    const attempt = attemptOf(request, raw);
    attempts.push(attempt);
    respond(response, attempt, typeof behaviour === "function" ? await behaviour(attempt) : behaviour);
  });
  // Longer than any test, so a sender never races the server for an idle connection.
  server.keepAliveTimeout = 600_000;
  await once(server.listen(0, host), "listening");
  const { port } = server.address() as AddressInfo;

  async function down(): Promise<void> {
    if (!server.listening) return;
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  }

  function answer(next: Behaviour): void {
    behaviour = next;
  }

  /** Each event that got a 2xx, once, in order of arrival. */
  function accepted(event?: string): Attempt[] {
    const taken = attempts.filter(({ status }) => status !== null && status >= 200 && status < 300);
    const firsts = [...Map.groupBy(taken, ({ id }) => id).values()].flatMap((repeats) => repeats.slice(0, 1));
    return firsts.filter((attempt) => event === undefined || attempt.event === event);
  }

  return {
    host,
    url: (path = "/hook") => `http://${host}:${port}${path}`,
    attempts,
    accepted,
    /** Waits until `count` distinct events of this kind were accepted, and gives all that were. */
    waitFor(event: string, count = 1, timeoutMs?: number): Promise<Attempt[]> {
      const what = () => `${count} ${event} events; ${accepted(event).length} came, in ${attempts.length} requests`;
      return until(what, () => accepted(event).length >= count && accepted(event), timeoutMs);
    },
    /** The most requests open at once since the start, or since `resetPeak`. */
    peakConcurrency: () => peak,
    resetPeak() {
      peak = active;
    },
    /** These three apply to requests that arrive from now on. `answer(200)` ends them. */
    answer,
    hang: () => answer("hang"),
    slow: (delayMs: number) => answer(() => sleep(delayMs, 200)),
    /** Drops its connections and refuses new ones, until `up`. */
    down,
    async up(): Promise<void> {
      if (!server.listening) await once(server.listen(port, host), "listening");
    },
    close: down,
  };
}

function attemptOf({ url = "/", headers }: IncomingMessage, raw: string): Attempt {
  const body: EventBody = raw === "" ? {} : JSON.parse(raw);
  return {
    id: String(headers["webhook-id"]),
    event: (body.type ?? body.event ?? "").replace(/^.*\./, ""),
    jobId: body.jobId ?? body.id,
    pageUrl: body.page?.url ?? body.data?.[0]?.metadata?.sourceURL,
    path: url,
    headers,
    raw,
    body,
    atMs: Date.now(),
    status: null,
  };
}

function respond(response: ServerResponse, attempt: Attempt, reply: Reply): void {
  if (reply === "hang" || response.destroyed) return;
  const { status, headers } = typeof reply === "number" ? { status: reply, headers: {} } : reply;
  attempt.status = status;
  response.writeHead(status, headers).end();
}

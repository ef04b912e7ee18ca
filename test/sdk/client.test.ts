import { describe, expect, it } from "vitest";
import * as sdk from "../../packages/client/src/index.ts";
import { startReceiver } from "../support/receiver.ts";
import {
  anyPage,
  gate,
  hang,
  inTurn,
  linked,
  numbered,
  page,
  refusingUrl,
  startSite,
  status,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createKey, createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { type Fault, startFlakyProxy } from "./flaky-proxy.ts";

const apiKey = "the-sdk-test-key-0123456789";
const cluster = await sharedCluster({ LONGLINE_API_KEY: apiKey, LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8" });
const connect = (options = {}) => new sdk.Longline({ baseUrl: cluster.url, apiKey, retryBaseMs: 5, ...options });
const client = connect();
const site = await startSite(anyPage);
const QUICKLY = { pollMs: 20 };

const failureOf = (work: Promise<unknown>) => work.then(expect.unreachable, (error) => error);
const urlsOf = (count: number) => numbered(count).map((path) => site.url(path));

async function through(faults: Fault[], options = {}) {
  const { url, seen } = await startFlakyProxy(cluster.url, faults);
  return { flaky: connect({ baseUrl: url, ...options }), seen };
}

async function finished(urls: string[], by = client) {
  return by.waitForJob((await by.read({ urls })).data.id, QUICKLY);
}

async function endless(by = client) {
  const stuck = await startSite({ "/": hang });
  return (await by.read({ urls: [stuck.url()] })).data.id;
}

describe("the SDK", () => {
  it("reads one URL as a scrape", async () => {
    expect(await client.read({ url: site.url("/one") })).toMatchObject({
      kind: "scrape",
      data: { markdown: expect.stringContaining("# /one"), metadata: { title: "/one", statusCode: 200 } },
    });
  });

  it("starts a crawl, waits for it, and pages through its results", async () => {
    const paths = numbered(6);
    const crawled = await startSite(linked({ "/": paths, ...Object.fromEntries(paths.map((path) => [path, []])) }));
    const { kind, data } = await client.read({ url: crawled.url(), maxPages: 10 });
    const progress = [];
    const job = await client.waitForJob(data.id, { ...QUICKLY, onProgress: (now) => progress.push(now) });

    expect({ kind, ...job }).toMatchObject({ kind: "job", mode: "crawl", status: "completed", completed: 7 });
    expect(progress.at(-1)).toEqual(job);
    const results = await Array.fromAsync(client.results(job.id, { pageSize: 3 }));
    expect(results.map(({ url }) => url).sort()).toEqual(["/", ...paths].map((path) => crawled.url(path)));
  });

  it("lists each job once, although another starts meanwhile, and counts the credits", async () => {
    const own = connect({ apiKey: (await createTeam(cluster, { creditLimit: 10 })).key });
    const ids = [];
    for (const url of urlsOf(3)) ids.unshift((await finished([url], own)).id);
    const listed = [];
    for await (const { id } of own.jobs({ status: ["completed"], pageSize: 2 })) {
      if (listed.push(id) === 1) await finished(urlsOf(1), own);
    }
    expect(listed).toEqual(ids);
    expect(await own.credits()).toMatchObject({ balance: 6, limit: 10, used: 4, tier: "monthly" });
  });

  it("stops waiting at a timeout or a signal, and cancels even if the first answer is lost", async () => {
    const id = await endless();
    await expect(client.waitForJob(id, { timeoutMs: 50 })).rejects.toBeInstanceOf(sdk.WaitTimeoutError);
    const signal = AbortSignal.timeout(50);
    expect(await failureOf(client.waitForJob(id, { signal }))).toBe(signal.reason);

    await (await through(["lose"])).flaky.cancel(id);
    expect((await client.waitForJob(id)).status).toBe("cancelled");
  });

  it("retries a job's failed pages", async () => {
    const mended = await startSite({
      "/": inTurn(
        { headers: { "content-type": "video/mp4" }, body: Buffer.from([0, 0, 0, 24, 1, 2, 255, 254]) },
        page("Up"),
      ),
    });
    const { id } = await finished([mended.url()]);
    expect(await Array.fromAsync(client.results(id))).toMatchObject([{ errorCode: "unsupported_content" }]);
    expect((await client.retry(id)).retrying).toBe(1);
    await client.waitForJob(id, QUICKLY);
    expect(await Array.fromAsync(client.results(id))).toMatchObject([{ metadata: { title: "Up" } }]);
  });

  it("verifies real deliveries, under the team's secret and under one of the caller's", async () => {
    const { body } = await cluster.api.get("/v1/webhooks/secret");
    for (const own of [undefined, "a secret of my own, für mich"]) {
      const receiver = await startReceiver();
      const { data } = await client.read({ urls: urlsOf(1), webhook: { url: receiver.url(), secret: own } });
      const [{ raw, headers }] = await receiver.waitFor("completed").finally(receiver.close);
      const event = await sdk.verifyWebhook({ body: raw, headers, secret: own ?? body.data.secret });
      expect(event).toMatchObject({ event: "job.completed", jobId: data.id });
    }
  });
});

describe("the SDK's errors", () => {
  const limited = async (limits: object) => connect({ apiKey: (await createTeam(cluster, limits)).key, maxRetries: 0 });

  it.each([
    ["invalid_request", sdk.InvalidRequestError, () => client.read({ urls: [] }), { issues: [{ path: "urls" }] }],
    ["unauthenticated", sdk.UnauthenticatedError, () => connect({ apiKey: "wrong" }).credits()],
    ["not_found", sdk.NotFoundError, () => client.getJob("no/such?job")],
    ["conflict", sdk.ConflictError, async () => client.cancel((await finished(urlsOf(1))).id)],
    [
      "url_blocked",
      sdk.UrlBlockedError,
      async () => {
        const { url } = await cluster.addGateway({ LONGLINE_WEBHOOK_ALLOW_NETWORKS: "" });
        return connect({ baseUrl: url }).read({ urls: urlsOf(1), webhook: { url: site.url() } });
      },
    ],
    [
      "insufficient_credits",
      sdk.InsufficientCreditsError,
      async () => (await limited({ creditLimit: 1 })).read({ urls: urlsOf(2) }),
      { required: 2, available: 1 },
    ],
    [
      "concurrency_limited",
      sdk.ConcurrencyLimitedError,
      async () => {
        const own = await limited({ maxRunningJobs: 1 });
        const id = await endless(own);
        return own.read({ urls: urlsOf(1) }).finally(() => own.cancel(id));
      },
      { active: 1, max: 1 },
    ],
    [
      "rate_limited",
      sdk.RateLimitedError,
      async () => {
        const own = connect({ apiKey: (await createKey(cluster, { rateLimitRpm: 1 })).key, maxRetries: 0 });
        for (const url of urlsOf(3)) await own.read({ url });
      },
      { limit: 1 },
    ],
    [
      "scrape_timeout",
      sdk.ScrapeTimeoutError,
      async () => client.read({ url: (await startSite({ "/": hang })).url(), timeoutMs: 1_000 }),
      { timeoutMs: 1_000 },
    ],
  ])("has a class for %s", async (code, Class, call, details = undefined) => {
    const error = await failureOf(call());
    expect(error).toBeInstanceOf(Class);
    expect(error).toMatchObject({ code, name: Class.name, requestId: expect.any(String), ...(details && { details }) });
  });

  it.each([
    ["internal_error", sdk.InternalError],
    ["a_later_code", sdk.LonglineError],
  ])("keeps the code %s, and does not repeat the call", async (code, Class) => {
    const { flaky } = await through([{ status: 500, body: JSON.stringify({ error: { code, message: "Why." } }) }]);
    expect(await failureOf(flaky.credits())).toMatchObject({ constructor: Class, code, message: "Why.", status: 500 });
  });

  it("says so when the answer is not Longline's, and follows no redirect", async () => {
    const { flaky } = await through([
      { body: page("Welcome") },
      { status: 307, headers: { location: site.url("/to") } },
    ]);
    await expect(flaky.credits()).rejects.toBeInstanceOf(sdk.UnexpectedResponseError);
    await expect(flaky.credits()).rejects.toThrow(`redirects to ${site.url("/to")}`);
    expect(site.hits("/to")).toBe(0);
  });

  it.each([{ baseUrl: undefined }, { baseUrl: "localhost:3002" }, { maxRetries: Number.NaN }, { apiKey: "a\nb" }])(
    "refuses the option %o by name",
    (options) => expect(() => connect(options)).toThrow(Object.keys(options)[0]),
  );
});

describe("the SDK's retries", () => {
  it("send one idempotency key for each call, so a lost answer starts no second job", async () => {
    const { flaky, seen } = await through(["lose", "reset", status(502)], { apiKey: (await createTeam(cluster)).key });
    const first = await flaky.read({ urls: urlsOf(1) });
    const second = await flaky.read({ urls: urlsOf(1) });

    const keys = seen.map(({ headers }) => headers["idempotency-key"]);
    expect(keys.map((key) => key === keys[0])).toEqual([true, true, true, true, false]);
    expect((await Array.fromAsync(flaky.jobs())).map(({ id }) => id)).toEqual([second.data.id, first.data.id]);
  });

  it("wait as long as Retry-After says", async () => {
    const { flaky, seen } = await through([status(429, { "retry-after": "1" })]);
    await flaky.credits();
    expect(seen[1].atMs - seen[0].atMs).toBeGreaterThanOrEqual(990);
  });

  it("leave a Retry-After beyond their limit to the caller, as a date too", async () => {
    const { flaky } = await through([status(503, { "retry-after": new Date(Date.now() + 3_600_000).toUTCString() })]);
    expect((await failureOf(flaky.credits())).retryAfterMs).toBeGreaterThan(3_500_000);
  });

  it("end after maxRetries, and count a silent gateway as a failure", async () => {
    const { flaky } = await through(["hang", "hang", "hang"], { maxRetries: 2, timeoutMs: 200 });
    const error = await failureOf(flaky.credits());
    expect(error).toMatchObject({ constructor: sdk.ConnectionError, message: expect.stringContaining("200 ms") });
  });

  it("repeat neither a dead site's scrape nor a job's retry that may have been done", async () => {
    const { flaky, seen } = await through(["pass", "lose"]);
    const url = await refusingUrl();
    await expect(flaky.read({ url })).rejects.toBeInstanceOf(sdk.UpstreamUnavailableError);
    await expect(flaky.retry((await finished([url])).id)).rejects.toBeInstanceOf(sdk.ConnectionError);
    expect(seen).toHaveLength(2);
  });
});

describe("the SDK's stream", () => {
  it("gives pages and failures as they come, whole at any size, and ends with done", async () => {
    const held = gate();
    const words = "鱈と鯖。".repeat(30_000);
    const live = await startSite({ "/": held.hold(page("Late").replace("</main>", `<p>${words}</p></main>`)) });
    const { data } = await client.read({ urls: [live.url(), await refusingUrl()] });
    const events = [];
    for await (const event of client.stream(data.id)) {
      events.push(event);
      if (event.type === "error") held.release();
    }
    expect(events.filter(({ type }) => type !== "progress")).toMatchObject([
      { type: "error", data: { errorCode: "connection_failed" } },
      { type: "page", data: { markdown: expect.stringContaining(words) } },
      { type: "done", data: { status: "completed", completed: 2 } },
    ]);
  });

  it("resumes after cuts and an outage, with nothing missed or repeated", async () => {
    const { id } = await finished(urlsOf(5));
    const cutIn = (event: number) => ({ cutAfter: `id: ${event}\nevent: page\ndata: {"url` });
    const faults = [cutIn(1), status(503), cutIn(2), cutIn(4)];
    const { flaky, seen } = await through(faults, { maxRetries: 2 });
    const pages = (await Array.fromAsync(flaky.stream(id))).filter(({ type }) => type === "page");

    expect(pages.map(({ data }) => data.url).sort()).toEqual(urlsOf(5));
    expect(seen.map(({ headers }) => headers["last-event-id"])).toEqual([undefined, "0", "0", "1", "3"]);
    const rest = await Array.fromAsync(client.stream(id, { lastEventId: pages[2].id }));
    expect(rest.filter(({ type }) => type === "page")).toEqual(pages.slice(3));
  });

  it("reconnects when a connection falls silent", async () => {
    const { id } = await finished(urlsOf(2));
    const { flaky } = await through([{ cutAfter: "id: 1", silently: true }], { timeoutMs: 500, maxRetries: 50 });
    expect((await Array.fromAsync(flaky.stream(id))).flatMap((event) => event.id ?? [])).toEqual(["0", "1"]);
  });

  it("gives up on connections that bring nothing new, and at once on a job that does not exist", async () => {
    const { id } = await finished(urlsOf(1));
    const { flaky } = await through(Array(3).fill({ cutAfter: "\n\n" }), { maxRetries: 2 });
    await expect(Array.fromAsync(flaky.stream(id))).rejects.toBeInstanceOf(sdk.ConnectionError);
    await expect(client.stream("none").next()).rejects.toBeInstanceOf(sdk.NotFoundError);
  });

  it("closes its connection when the loop is left", async () => {
    const { flaky, seen } = await through([]);
    for await (const _ of flaky.stream(await endless())) break;
    await until("the connection to close", () => seen[0].closed);
    expect(seen).toHaveLength(1);
  });
});

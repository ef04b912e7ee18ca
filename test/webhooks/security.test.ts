import { readFileSync } from "node:fs";
import { Webhook } from "standardwebhooks";
import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { TEST_SETTINGS } from "../support/cluster.ts";
import { spawnLongline } from "../support/process.ts";
import { freshHost } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls } from "./support.ts";

const { api } = await sharedCluster(LOOPBACK_RECEIVERS);

// The manual's own code does the verifying.
const manual = readFileSync(new URL("../../docs/webhooks.md", import.meta.url), "utf8");
const samples = [...manual.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code).join("\n");
const source = samples.replace('"standardwebhooks"', JSON.stringify(import.meta.resolve("standardwebhooks")));
const { verifyFirecrawl, verifyReader, verifyStandard } = await import(
  `data:text/javascript;base64,${Buffer.from(source).toString("base64")}`
);

const PLAIN_SECRET = "a plain secret, größer than ASCII";

function expectSigned(verify, { raw, headers }, secret) {
  expect(verify(Buffer.from(raw), headers, secret)).toBe(true);
  expect(verify(Buffer.from(`${raw} `), headers, secret)).toBe(false);
  expect(verify(Buffer.from(raw), headers, "another secret altogether")).toBe(false);
  expect(verify(Buffer.from(raw), {}, secret)).toBe(false);
}

describe.concurrent("signatures", () => {
  it("on a Firecrawl webhook are Firecrawl's and the standard one, with the team's secret", async (test) => {
    const receiver = await ownReceiver(test);
    await api.startBatch(await someUrls(1), { webhook: { url: receiver.url(), metadata: { name: "釣り 🎣" } } });
    const { secret } = (await api.get("/v1/webhooks/secret")).body.data;

    await receiver.waitFor("completed");

    for (const attempt of receiver.attempts) {
      expectSigned(verifyFirecrawl, attempt, secret);
      expectSigned(verifyStandard, attempt, secret);
      expect(new Webhook(secret).verify(attempt.raw, attempt.headers)).toEqual(attempt.body);
    }
  });

  it.for([PLAIN_SECRET, `whsec_${btoa("twenty-four random bytes")}`])(
    "on a Reader webhook are Reader's and the standard one, made anew for each attempt with %s",
    async (secret, test) => {
      const receiver = await ownReceiver(test, () => (receiver.attempts.length <= 2 ? 500 : 200));
      await api.post("/v1/read", { urls: await someUrls(1), webhook: { url: receiver.url(), secret } });

      await receiver.waitFor("completed");

      for (const attempt of receiver.attempts) {
        expectSigned(verifyReader, attempt, secret);
        expectSigned(verifyStandard, attempt, secret);
      }
      const [first, , last] = receiver.attempts.map(({ headers }) => headers);
      expect(last["x-reader-delivery"]).toBe(first["x-reader-delivery"]);
      expect(Number(last["x-reader-timestamp"])).toBeGreaterThan(Number(first["x-reader-timestamp"]));
    },
  );
});

describe.concurrent("the address guard", () => {
  it("refuses a receiver on a network that only scraping may reach", async (test) => {
    const { api } = await ownCluster(test);
    const receiver = await ownReceiver(test);
    const [url, urls] = [receiver.url("/hook?token=sesame"), await someUrls(1)];

    for (const [path, request] of [
      ["/v2/batch/scrape", { urls, webhook: url }],
      ["/v2/crawl", { url: urls[0], webhook: url }],
      ["/v1/read", { urls, webhook: { url } }],
      ["/v1/webhooks", { url, name: "Private", events: ["job.completed"] }],
    ]) {
      const { status, text } = await api.post(path, request);
      expect([path, status, text]).toEqual([path, 403, expect.stringContaining("LONGLINE_WEBHOOK_ALLOW_NETWORKS")]);
      expect(text).not.toContain("sesame");
    }
    expect(receiver.attempts).toEqual([]);
  });

  it("allows receivers by a setting that does not widen what can be scraped", async (test) => {
    const receiver = await ownReceiver(test);
    const { api } = await ownCluster(test, { ...LOOPBACK_RECEIVERS, LONGLINE_ALLOW_NETWORKS: `${freshHost()}/32` });

    const job = await api.startBatch([receiver.url("/page")], { webhook: receiver.url() });

    await receiver.waitFor("completed");
    expect(await job.result()).toMatchObject({ documents: [], errors: [{ url: receiver.url("/page") }] });
    expect(receiver.attempts.map(({ path }) => path)).toEqual(Array(3).fill("/hook"));
  });
});

describe.concurrent("real processes", () => {
  it("send secrets to the receiver, and put none in a debug log or an answer", LONG_TIMEOUT, async (test) => {
    const secrets = { team: "team-secret-sesame", own: "own-secret-sesame", header: "Bearer header-sesame" };
    const env = { ...LOOPBACK_RECEIVERS, LONGLINE_WEBHOOK_SECRET: secrets.team };
    const { databaseUrl, redisUrl } = await ownCluster(test, env, { workers: ["fetcher"] });
    const stores = { DATABASE_URL: databaseUrl, REDIS_URL: redisUrl };
    const [gateway, courier] = ["gateway", "courier"].map((role) => {
      const child = spawnLongline([role], { ...TEST_SETTINGS, ...env, ...stores, LONGLINE_LOG_LEVEL: "debug" });
      test.onTestFinished(async () => void (await child.kill("SIGKILL")));
      return child;
    });
    const api = createApi((await gateway.waitForOutput(/http:\/\/[\d.]+:\d+/))[0]);
    const receiver = await ownReceiver(test, 500);
    const url = receiver.url("/hook?token=query-sesame");
    const withLogin = receiver.url("/login").replace("//", "//user:login-sesame@");
    const [urls, headers] = [await someUrls(1), { "X-Token": secrets.header }];

    const standing = { url: withLogin, name: "Index", events: ["job.completed"], secret: secrets.own, headers };
    const subscription = `/v1/webhooks/${(await api.post("/v1/webhooks", standing)).body.data.id}`;
    const answers = [
      await api.post("/v2/crawl", { url: urls[0], webhook: { url, headers } }),
      await api.get("/v2/crawl/active"),
      await api.post("/v1/read", { urls, webhook: { url, secret: secrets.own } }),
      await api.request("PATCH", subscription, { secret: secrets.own, headers }),
    ];
    const [crawlId, readId] = [answers[0].body.id, answers[2].body.data.id];
    await until("a failed attempt", async () => (await logOf(api, crawlId)).some(({ lastError }) => lastError));
    answers.push(await api.get(`/v1/jobs/${crawlId}/deliveries`));
    receiver.answer(200);
    await Promise.all([settledLog(api, crawlId, 4), settledLog(api, readId, 2)]);
    const ofJobs = [crawlId, readId].flatMap((id) => [
      `/v1/jobs/${id}`,
      `/v1/jobs/${id}/deliveries`,
      `/v2/crawl/${id}`,
    ]);
    for (const path of [
      ...ofJobs,
      "/v1/jobs",
      "/v1/webhooks",
      subscription,
      `${subscription}/deliveries`,
      "/metrics",
    ]) {
      answers.push(await api.get(path));
    }
    await Promise.all([gateway.kill("SIGTERM"), courier.kill("SIGTERM")]);

    const [started] = receiver.accepted("started");
    expectSigned(verifyFirecrawl, started, secrets.team);
    expect(started).toMatchObject({ path: "/hook?token=query-sesame", headers: { "x-token": secrets.header } });
    const subscribed = receiver.accepted().find(({ path }) => path === "/login");
    expectSigned(verifyReader, subscribed, secrets.own);
    expect(subscribed.headers.authorization).toBe(`Basic ${btoa("user:login-sesame")}`);
    expect(answers.filter(({ status, text }) => status >= 300 || text.includes("sesame"))).toEqual([]);
    expect(gateway.output()).toContain("/deliveries");
    expect(courier.output()).toContain(receiver.host);
    expect(gateway.output() + courier.output()).not.toContain("sesame");
  });

  it("send an event again under its id when its courier was stopped in mid-request", LONG_TIMEOUT, async (test) => {
    const cluster = await ownCluster(test, LOOPBACK_RECEIVERS, { workers: ["fetcher"] });
    const receiver = await ownReceiver(test, "hang");
    const courier = await cluster.spawn("courier");
    await cluster.api.startBatch(await someUrls(1), { webhook: receiver.url() });
    const { id } = await until("an attempt", () => receiver.attempts[0]);

    await courier.kill("SIGTERM");
    receiver.answer(200);
    await cluster.startWorker("courier");

    await receiver.waitFor("completed");
    expect(receiver.accepted()).toMatchObject([{ event: "started", id }, { event: "page" }, { event: "completed" }]);
  });
});

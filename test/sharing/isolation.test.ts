import { randomUUID } from "node:crypto";
import { afterAll, describe, expect, it } from "vitest";
import { listen, watch } from "../streams/clients.ts";
import { type Api, createApi } from "../support/api.ts";
import { startModelServer } from "../support/models.ts";
import { startReceiver } from "../support/receiver.ts";
import { startSearxng } from "../support/searxng.ts";
import { anyPage, gate, page, refusingUrl, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS, logOf, settledLog } from "../webhooks/support.ts";
import { createMonitor, extractOf, monitorOf, runCheck } from "./data-requests.ts";

// Every route has one kind, which says how it is tried. A new route fails the first test until it is given one.
const KINDS = {
  admin: /^\w+ \/admin\//,
  unbuilt: /^ANY /,
  open: /^GET \/(|console\/files\/\*|healthz|readyz|metrics|openapi\.json|docs(\/:file)?)$/,
  signed: /^GET \/assets\/:file$/,
  job: /^(GET \/console\/api\/jobs\/:id(\/page)?|(GET|DELETE) \/v[12]\/(crawl|batch\/scrape)\/:id(\/errors)?|(GET|DELETE) \/v1\/jobs\/:id|GET \/v1\/jobs\/:id\/(export|stream|deliveries)|POST \/v1\/jobs\/:id\/(retry|deliveries\/replay))$/,
  scrape: /^GET \/v[12]\/scrape\/:id$/,
  webhook: /^((GET|PATCH|DELETE) \/v1\/webhooks\/:id|GET \/v1\/webhooks\/:id\/deliveries)$/,
  delivery: /^(GET \/v1\/deliveries\/:id|POST \/v1\/deliveries\/:id\/replay)$/,
  extract: /^(GET|DELETE) \/v[12]\/extract\/:id$/,
  monitor: /^((GET|PATCH|DELETE) \/v2\/monitor\/:id|POST \/v2\/monitor\/:id\/run|GET \/v2\/monitor\/:id\/checks)$/,
  check: /^GET \/v2\/monitor\/:id\/checks\/:checkId$/,
  overview:
    /^GET (\/console\/api\/(jobs|throughput|deliveries)|\/v[12]\/(crawl\/(active|ongoing)|concurrency-check|team\/(queue-status|activity|(credit|token)-usage(\/historical)?))|\/v1\/(jobs|webhooks|webhooks\/secret|usage\/credits)|\/v2\/monitor)$/,
  events: /^GET \/v1\/events$/,
  page: /^POST (\/v[12]\/scrape|\/v1\/read)$/,
  start: /^POST (\/v[12]\/(crawl|batch\/scrape|map|extract|search)|\/v2\/monitor)$/,
  plan: /^POST \/v[12]\/crawl\/params[-/]preview$/,
  upload: /^POST \/v[12]\/batch\/scrape(\/:id)?\/urls$/,
  subscribe: /^POST \/v1\/webhooks$/,
  stateless:
    /^(GET \/console\/api\/session|POST \/v[12]\/(parse|feedback|search\/:id\/feedback)|GET \/v[12]\/parse\/formats)$/,
};

const [model, searxng] = [await startModelServer({ reply: { json: { limit: 1 } } }), await startSearxng()];
afterAll(() => Promise.all([model.close(), searxng.close()]));
const cluster = await sharedCluster({
  ...{ LONGLINE_API_KEY: "operator", LONGLINE_SEARXNG_URL: searxng.url },
  ...LOOPBACK_RECEIVERS,
  ...model.env(),
});
const second = await cluster.addGateway();
const routes = cluster.routes.map(({ method, path }) => ({ method, path, name: `${method} ${path}` }));
const routesOf = (kind: keyof typeof KINDS) => routes.filter(({ name }) => KINDS[kind].test(name));

async function newTeam(url = second.url) {
  const team = await createTeam(cluster, { creditLimit: 1_000 });
  return { ...team, api: createApi(url, team.key) };
}

function call(api: Api, { method, path }: (typeof routes)[number], id: string = randomUUID(), checkId = id) {
  const body = method === "GET" ? undefined : { name: "taken over" };
  const filled = path.replace(":id", id).replace(":checkId", checkId).replace("*", "x");
  return api.request(method === "ANY" ? "POST" : method, filled, body);
}

const overviewOf = async (api: Api) =>
  Object.fromEntries(
    await Promise.all(routesOf("overview").map(async (route) => [route.name, (await call(api, route)).body])),
  );

// The stranger never starts anything, so all that it can see must stay as it is now.
const [owner, stranger] = [await newTeam(cluster.url), await newTeam()];
const before = { owner: await overviewOf(owner.api), stranger: await overviewOf(stranger.api) };

const held = gate();
const receiver = await startReceiver();
afterAll(receiver.close);
const site = await startSite({ "/": page("Private", ["/held"]), "/held": held.hold(anyPage), "/a": page("Private") });
const subscription = { name: "own", url: receiver.url(), events: ["job.completed"] };
const webhookId = (await owner.api.post<{ data: { id: string } }>("/v1/webhooks", subscription)).body.data.id;
const running = await owner.api.startCrawl(site.url(), { limit: 5 });
const ended = await owner.api.startBatch([site.url("/a"), await refusingUrl()], { webhook: receiver.url() });
const scrapeId = String((await owner.api.scrape(site.url("/a"))).metadata.scrapeId);
await ended.result();
await until("the crawl to be held", () => site.hits("/held") > 0);
const deliveryIds = (await settledLog(owner.api, ended.id, 4)).map(({ id }) => id);
const monitorId = await createMonitor(owner.api, site.url("/a"));
const checkId = (await runCheck(owner.api, monitorId)).id;
const extractIds = [];
for (const path of ["/a", "/held"])
  extractIds.push((await owner.api.post("/v2/extract", extractOf(site.url(path)))).body.id);
const extractStatusOf = async (id: string) => (await owner.api.get(`/v2/extract/${id}`)).body.status;
await until("the extract job to end", async () => (await extractStatusOf(extractIds[0])) === "completed");
const OWNED = {
  ...{ job: [ended.id, running.id], scrape: [scrapeId], webhook: [webhookId], delivery: deliveryIds },
  ...{ extract: extractIds, monitor: [monitorId] },
};
const OWNED_KINDS = Object.keys(OWNED) as (keyof typeof OWNED)[];

describe("every route", () => {
  it("has exactly one kind, and every kind has routes", () => {
    const kindsOf = (name: string) => Object.values(KINDS).filter((pattern) => pattern.test(name));
    expect(routes.filter(({ name }) => kindsOf(name).length !== 1)).toEqual([]);
    expect(Object.values(KINDS).filter((pattern) => !routes.some(({ name }) => pattern.test(name)))).toEqual([]);
  });

  it("needs a key, but for the probes and signed files", async () => {
    const keyless = [...routesOf("open"), ...routesOf("signed")];
    for (const route of routes.filter((one) => !keyless.includes(one))) {
      expect((await call(createApi(second.url), route, ended.id)).status, route.name).toBe(401);
    }
  });

  it("under /admin refuses an ordinary key, even for its own team", async () => {
    for (const route of routesOf("admin")) {
      expect((await call(stranger.api, route, stranger.id)).status, route.name).toBe(403);
    }
  });

  it("that is unbuilt, open or stateless tells nothing of anybody's work", async () => {
    for (const route of routesOf("unbuilt")) expect((await call(stranger.api, route)).status, route.name).toBe(501);
    for (const route of [...routesOf("open"), ...routesOf("stateless")]) {
      const { text } = await call(stranger.api, route, scrapeId);
      for (const trace of [site.host, owner.id, checkId, ...Object.values(OWNED).flat()]) {
        expect(text, route.name).not.toContain(trace);
      }
    }
  });
});

describe("another team", () => {
  it("sees no change in its lists, counts and credits, while the owner does", async () => {
    expect(await overviewOf(stranger.api)).toEqual(before.stranger);
    const now = await overviewOf(owner.api);
    for (const { name } of routesOf("overview").filter(({ path }) => !/token-usage$|secret/.test(path))) {
      expect(now[name], name).not.toEqual(before.owner[name]);
    }
    expect(now["GET /v1/webhooks/secret"]).not.toEqual(before.stranger["GET /v1/webhooks/secret"]);
  });

  it.each(OWNED_KINDS)("gets for a %s the 404 of an id that never was, as the operator's team does", async (kind) => {
    for (const route of routesOf(kind)) {
      const { text } = await call(stranger.api, route);
      for (const id of OWNED[kind]) {
        for (const api of [stranger.api, cluster.api]) {
          expect(await call(api, route, id), route.name).toMatchObject({ status: 404, text });
        }
      }
    }
  });

  it.each(routesOf("check"))("gets a 404 from $name, also under a monitor of its own", async (route) => {
    const { api } = await newTeam();
    const ownId = await createMonitor(api, site.url("/a"));
    const answers = [
      [await call(api, route, monitorId, checkId), await call(api, route)],
      [await call(cluster.api, route, monitorId, checkId), await call(api, route)],
      [await call(api, route, ownId, checkId), await call(api, route, ownId, randomUUID())],
    ];
    for (const [real, never] of answers) expect(real).toMatchObject({ status: 404, text: never.text });
    expect((await api.get("/v2/monitor")).body.data).toMatchObject([{ id: ownId }]);
    expect((await api.get(`/v2/monitor/${ownId}/checks`)).body.data).toEqual([]);
    expect((await call(owner.api, route, monitorId, checkId)).body.data.pages).toHaveLength(1);
  });

  it("reaches no check, check's batch or extract job through the routes of other jobs", async () => {
    const { targetResults } = (await owner.api.get(`/v2/monitor/${monitorId}/checks/${checkId}`)).body.data;
    expect((await owner.api.get(`/v2/batch/scrape/${targetResults[0].jobId}`)).status).toBe(200);
    for (const route of [...routesOf("job"), ...routesOf("scrape"), ...routesOf("extract")]) {
      const { text } = await call(stranger.api, route);
      for (const id of [checkId, targetResults[0].jobId, ...extractIds]) {
        expect(await call(stranger.api, route, id), route.name).toMatchObject({ status: 404, text });
      }
    }
  });

  it("can neither watch a job over a WebSocket nor add to it", async () => {
    for (const route of ["/v1/crawl", "/v2/crawl", "/v1/batch/scrape", "/v2/batch/scrape"]) {
      const watcher = await watch(`${second.url}${route}/${running.id}`, {}, [stranger.key]);
      expect([await watcher.closed, watcher.types()]).toEqual([1008, ["error"]]);
    }
    for (const path of ["/v1/batch/scrape", "/v2/batch/scrape"]) {
      expect((await stranger.api.post(path, { urls: [site.url("/a")], appendToId: ended.id })).status).toBe(404);
    }
  });

  it.each(routesOf("upload"))("reaches nobody else's batch through $name", async ({ path }) => {
    const { key, api } = await newTeam();
    const init = { method: "POST", headers: { "x-api-key": key }, body: site.url("/a") };
    const answer = await fetch(second.url + path.replace(":id", ended.id), init);
    const { id = randomUUID() } = (await answer.json()) as { id?: string };
    const statuses = [answer.status, (await api.get(`/v2/batch/scrape/${id}`)).status];
    expect(statuses).toEqual(path.includes(":id") ? [404, 404] : [200, 200]);
    expect((await owner.api.get(`/v2/batch/scrape/${id}`)).status).toBe(404);
  });

  it("has changed nothing by trying", async () => {
    expect(await running.status()).toMatchObject({ status: "scraping" });
    expect(await ended.result()).toMatchObject({ status: "completed", total: 1, errors: [expect.anything()] });
    expect((await owner.api.get(`/v1/webhooks/${webhookId}`)).body).toMatchObject({ data: { name: "own" } });
    expect(await Promise.all(extractIds.map(extractStatusOf))).toEqual(["completed", "processing"]);
    expect((await owner.api.get(`/v2/monitor/${monitorId}`)).body).toMatchObject({ data: { name: "own" } });
    expect((await owner.api.get(`/v2/monitor/${monitorId}/checks`)).body.data).toMatchObject([{ id: checkId }]);
    const log = await logOf(owner.api, ended.id);
    expect(log.map(({ id, attempts }) => [id, attempts])).toEqual(deliveryIds.map((id) => [id, 1]));
  });

  it.each(routesOf("page"))("gets no cached page from $name", async ({ path }) => {
    const versions = await startSite({ "/": (visit) => page(`Version ${visit.nth}`) });
    const body = { url: versions.url(), maxAge: 60_000 };
    const versionFor = async (api: Api) => (await api.post(path, body)).text.match(/Version \d/)?.[0];
    expect([await versionFor(owner.api), await versionFor(owner.api)]).toEqual(["Version 1", "Version 1"]);
    expect(await versionFor((await newTeam()).api)).toBe("Version 2");
    expect(await versionFor(owner.api)).toBe("Version 1");
  });

  it.each([{}, { tag: "shared" }])("neither reads nor moves the baseline of changeTracking with %o", async (tag) => {
    const versions = await startSite({ "/": (visit) => page(`Version ${visit.nth}`) });
    const formats = [{ type: "changeTracking", modes: ["git-diff"], ...tag }];
    const track = async (api: Api) => (await api.scrape(versions.url(), { formats })).changeTracking;
    await track(owner.api);
    expect(await track((await newTeam()).api)).toEqual({
      changeStatus: "new",
      previousScrapeAt: null,
      visibility: "visible",
    });
    expect((await track(owner.api)).diff.text).toMatch(/-# Version 1\n\+# Version 3/);
  });

  it("gets its own check and baselines for the same page, target id and idempotency key", async () => {
    const { api } = await newTeam();
    const headers = { "x-idempotency-key": "run" };
    expect((await runCheck(owner.api, monitorId, headers)).pages).toMatchObject([{ status: "same" }]);
    expect((await api.post(`/v2/monitor/${monitorId}/run`, {}, headers)).status).toBe(404);
    const { pages } = await runCheck(api, await createMonitor(api, site.url("/a")), headers);
    expect(pages).toMatchObject([{ status: "new", previousScrapeId: null }]);
  });

  it.each(routesOf("plan"))("gets its own plan from $name for the same idempotency key", async ({ path }) => {
    const body = { url: (await startSite(anyPage)).url(), prompt: "A few pages" };
    for (const limit of [2, 3]) {
      model.reply({ json: { limit } });
      const answer = await (await newTeam()).api.post(path, body, { "x-idempotency-key": path });
      expect(answer.body.data).toMatchObject({ limit });
    }
  });

  it.each(routesOf("start"))("gets its own job from $name for the same idempotency key", async ({ path }) => {
    const url = (await startSite(anyPage)).url();
    const bodies = { batch: { urls: [url] }, extract: extractOf(url), search: { query: "a" }, monitor: monitorOf(url) };
    const body = bodies[path.split("/")[2]] ?? { url, limit: 1 };
    const teams = [await newTeam(cluster.url), await newTeam()];
    const answers = await Promise.all(teams.map(({ api }) => api.post(path, body, { "x-idempotency-key": path })));
    expect(answers.map(({ status }) => status)).toEqual([200, 200]);
    expect(new Set(answers.map(({ body }) => body.id ?? body.data.id)).size).toBe(2);
  });

  it("hears only of its own jobs, on its event stream and at its webhooks", async () => {
    const { api, key } = await newTeam();
    await api.post("/v1/webhooks", { ...subscription, url: receiver.url("/other") });
    const events = await listen(`${second.url}/v1/events`, { "x-api-key": key });
    await owner.api.batch([site.url("/a")]);
    const own = await api.startBatch([site.url("/a")]);
    await events.waitFor("job:completed");
    events.close();
    expect(new Set(events.events.map(({ data }) => data.jobId))).toEqual(new Set([own.id]));

    await settledLog(api, own.id, 1);
    const jobsAt = (at: string) => receiver.attempts.filter(({ path }) => path === at).map(({ jobId }) => jobId);
    expect(jobsAt("/other")).toEqual([own.id]);
    expect(jobsAt("/hook")).not.toContain(own.id);
  });

  it("gets a screenshot by its signed URL alone: no key and no other signature will do", LONG_TIMEOUT, async () => {
    await cluster.startWorker("renderer");
    const { api } = await newTeam();
    const shoot = async (through: Api) =>
      new URL(Reflect.get(await through.scrape(site.url("/a"), { formats: ["screenshot"] }), "screenshot"));
    const [theirs, mine] = [await shoot(owner.api), await shoot(api)];
    const tries = ["", mine.search, theirs.search].map((signature) => api.get(theirs.pathname + signature));
    expect((await Promise.all(tries)).map(({ status }) => status)).toEqual([404, 404, 200]);
  });
});

describe("the owner", () => {
  it("finds its things on each of those routes, through the other gateway", async () => {
    held.release();
    const api = createApi(second.url, owner.key);
    const tries = OWNED_KINDS.flatMap((kind) => routesOf(kind).map((route) => ({ route, id: OWNED[kind][0] })));
    const [deletions, others] = [true, false].map((is) =>
      tries.filter(({ route }) => (route.method === "DELETE") === is),
    );
    for (const { route, id } of [...(others ?? []), ...(deletions ?? [])]) {
      // 409 is for a job that has ended.
      expect([200, 409], route.name).toContain((await call(api, route, id)).status);
    }
  });
});

import { randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { listen, watch } from "../streams/clients.ts";
import { type Api, createApi } from "../support/api.ts";
import { anyPage, page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT } from "../support/suite.ts";
import { logOf, settledLog } from "../webhooks/support.ts";
import { createMonitor, runCheck } from "./data-requests.ts";
import {
  before,
  call,
  checkId,
  cluster,
  deliveryIds,
  ended,
  exampleOf,
  extractIds,
  extractStatusOf,
  held,
  model,
  monitorId,
  newTeam,
  OWNED,
  OWNED_KINDS,
  overviewOf,
  owner,
  receiver,
  routes,
  routesOf,
  running,
  scrapeId,
  second,
  site,
  stranger,
  uploadAsStranger,
  webhookId,
} from "./two-teams.ts";

// A route declares its `access`, which decides how it is tried here. Only a new kind of access needs a new test.
const KINDS = [
  ...["public", "signedUrl", "admin", "unbuilt", "stateless", "teamOverview", "teamSettings", "teamEvents"],
  ...["ownJob", "ownScrape", "ownExtract", "ownWebhook", "ownDelivery", "ownMonitor", "ownCheck", "ownSeries"],
  ...["scrapesPage", "startsJob", "plansCrawl", "uploadsUrls", "createsWebhook"],
];

describe("every route", () => {
  it("has a kind of access that is tried here, and every kind has routes", () => {
    expect(new Set(routes.map(({ access }) => access))).toEqual(new Set(KINDS));
    expect(routes.filter(({ path }) => path.startsWith("/admin/"))).toEqual(routesOf("admin"));
  });

  it("needs a key, but for the probes and signed files", async () => {
    const keyless = routesOf("public", "signedUrl");
    for (const route of routes.filter((one) => !keyless.includes(one))) {
      expect((await call(createApi(second.url), route, ended.id)).status, route.name).toBe(401);
    }
  });

  it("under /admin refuses an ordinary key, even for its own team", async () => {
    for (const route of routesOf("admin")) {
      expect((await call(stranger.api, route, stranger.id)).status, route.name).toBe(403);
    }
  });

  it("that is unbuilt, public, stateless or about settings tells nothing of anybody's work", async () => {
    for (const route of routesOf("unbuilt")) expect((await call(stranger.api, route)).status, route.name).toBe(501);
    const ids = [owner.id, checkId, ...Object.values(OWNED).flat()];
    for (const route of routesOf("public", "stateless", "teamSettings")) {
      for (const id of route.path.includes(":id") ? ids : [scrapeId]) {
        const { status, text } = await (route.upload ? uploadAsStranger(route, id) : call(stranger.api, route, id));
        for (const trace of [site.host, ...ids]) expect(text, route.name).not.toContain(trace);
        // A refusal would prove nothing. Only a route that serves files is asked for one that is not there.
        if (!/(:file|\*)$/.test(route.path)) expect(status, route.name).toBe(200);
      }
    }
  });
});

describe("another team", () => {
  it("sees no change in its lists, counts and credits, while the owner does", async () => {
    expect(await overviewOf(stranger.api)).toEqual(before.stranger);
    const now = await overviewOf(owner.api);
    for (const { name } of routesOf("teamOverview")) {
      expect(now[name], name).not.toEqual(before.owner[name]);
    }
    expect(now["GET /v1/webhooks/secret"]).not.toEqual(before.stranger["GET /v1/webhooks/secret"]);
  });

  it.each(OWNED_KINDS)(
    "gets from the routes of %s the 404 of an id that never was, as the operator's team does",
    async (kind) => {
      for (const route of routesOf(kind)) {
        const { text } = await call(stranger.api, route);
        for (const id of OWNED[kind]) {
          for (const api of [stranger.api, cluster.api]) {
            expect(await call(api, route, id), route.name).toMatchObject({ status: 404, text });
          }
        }
      }
    },
  );

  it.each(routesOf("ownCheck"))("gets a 404 from $name, also under a monitor of its own", async (route) => {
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
    for (const route of routesOf("ownJob", "ownScrape", "ownExtract")) {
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

  it.each(routesOf("uploadsUrls"))("reaches nobody else's batch through $name", async ({ path }) => {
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

  it.each(routesOf("scrapesPage"))("gets no cached page from $name", async ({ path }) => {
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

  it.each(routesOf("plansCrawl"))("gets its own plan from $name for the same idempotency key", async ({ path }) => {
    const body = { url: (await startSite(anyPage)).url(), prompt: "A few pages" };
    for (const limit of [2, 3]) {
      model.reply({ json: { limit } });
      const answer = await (await newTeam()).api.post(path, body, { "x-idempotency-key": path });
      expect(answer.body.data).toMatchObject({ limit });
    }
  });

  it.each(routesOf("startsJob"))("gets its own job from $name for the same idempotency key", async (route) => {
    const { path } = route;
    const body = exampleOf(route, (await startSite(anyPage)).url());
    const teams = [await newTeam(cluster.url), await newTeam()];
    const answers = await Promise.all(teams.map(({ api }) => api.post(path, body, { "x-idempotency-key": path })));
    expect(answers.map(({ status }) => status)).toEqual([200, 200]);
    expect(new Set(answers.map(({ body }) => body.id ?? body.data.id)).size).toBe(2);
  });

  it.each(routesOf("teamEvents"))("hears only of its own jobs from $name", async ({ path }) => {
    const { api, key } = await newTeam();
    const events = await listen(second.url + path, { "x-api-key": key });
    await owner.api.batch([site.url("/a")]);
    const own = await api.startBatch([site.url("/a")]);
    await events.waitFor("job:completed");
    events.close();
    expect(new Set(events.events.map(({ data }) => data.jobId))).toEqual(new Set([own.id]));
  });

  it.each(routesOf("createsWebhook"))("hears only of its own jobs at a webhook from $name", async (route) => {
    const { api } = await newTeam();
    const ownPath = `/other${route.path}`;
    await api.post(route.path, exampleOf(route, receiver.url(ownPath)));
    await owner.api.batch([site.url("/a")]);
    const own = await api.startBatch([site.url("/a")]);

    await settledLog(api, own.id, 1);
    const jobsAt = (at: string) => receiver.attempts.filter(({ path }) => path === at).map(({ jobId }) => jobId);
    expect(jobsAt(ownPath)).toEqual([own.id]);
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
    const isTried = ({ path }) => theirs.pathname.startsWith(path.replace(/:file$/, ""));
    expect(routesOf("signedUrl").filter((route) => !isTried(route))).toEqual([]);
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

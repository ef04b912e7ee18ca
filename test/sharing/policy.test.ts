import { FIRST_TEAM_ID } from "@longline/core";
import { afterEach, describe, expect, it } from "vitest";
import { anyPage, gate, linked, numbered, page, redirect, sitemap, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const cluster = await sharedCluster();
const { api: admin } = cluster;
const { api } = await cluster.addGateway();
const OF_TEAM = `?teamId=${FIRST_TEAM_ID}`;
const MARKER = "marker.test";
let changes = 0;

/** Sets a policy through one gateway, and waits until the other has it. */
async function setPolicy(policy, query = "") {
  const marker = `n${changes++}.${MARKER}`;
  const blockedDomains = [...(policy.blockedDomains ?? []), marker];
  expect((await admin.request("PUT", `/admin/policy${query}`, { ...policy, blockedDomains })).status).toBe(200);
  // A batch with nothing but a bad webhook is refused after the policy, so nothing is ever fetched from the marker.
  const probe = { url: `http://${marker}/`, webhook: "http://127.0.0.1/" };
  await until("the policy", async () => (await api.post("/v2/crawl", probe)).body.error.includes(`lists ${marker}`));
}

afterEach(async () => {
  await setPolicy({});
  await setPolicy({}, OF_TEAM);
});

describe("a blocked domain", () => {
  it.each([
    ["the cluster's", ""],
    ["your team's", OF_TEAM],
  ])("in %s policy is refused in every dialect, even when it is cached", async (owner, query) => {
    const site = await startSite(anyPage);
    await api.scrape(site.url());
    await setPolicy({ blockedDomains: [site.host] }, query);

    for (const path of ["/v2/scrape", "/v1/scrape", "/v2/crawl", "/v2/map", "/v1/read"]) {
      const { status, text } = await api.post(path, { url: site.url() });
      expect([status, text]).toEqual([403, expect.stringContaining(`${owner} policy lists ${site.host}`)]);
    }
    expect((await api.batch([site.url()])).errors).toMatchObject([{ code: "URL_BLOCKED" }]);
    expect(site.visits).toHaveLength(1);
  });

  it("is not reached by a redirect, a cached redirect, a link or a sitemap", async () => {
    const blocked = await startSite(anyPage);
    const site = await startSite({
      "/": page("Home", [blocked.url("/linked")]),
      "/away": redirect(blocked.url("/moved")),
      "/robots.txt": redirect(blocked.url("/robots.txt")),
      "/sitemap.xml": sitemap([blocked.url("/more.xml")], "sitemapindex"),
    });
    await api.scrape(site.url("/away"));
    await setPolicy({ blockedDomains: [blocked.host] });

    expect((await api.post("/v2/scrape", { url: site.url("/away") })).status).toBe(403);
    expect(await api.crawl(site.url(), { allowExternalLinks: true })).toMatchObject({ paths: ["/"], errors: [] });
    expect(blocked.visits.map(({ path }) => path)).toEqual(["/moved"]);
  });

  it("stops being fetched by a job that is already running", async () => {
    const held = gate();
    const site = await startSite({ "*": held.hold(anyPage) });
    const job = await api.startBatch(numbered(200).map(site.url), { maxConcurrency: 1 });
    await held.reached;
    await setPolicy({ blockedDomains: [site.host] });
    held.release();

    const { documents, errors } = await job.result();
    expect([documents.length, errors.length, site.visits.length]).toEqual([1, 199, 1]);
  });
});

it("refuses what is not among the allowed domains", async () => {
  const [allowed, other] = [await startSite(anyPage), await startSite(anyPage)];
  await setPolicy({ allowedDomains: [allowed.host, MARKER] });
  const { paths, errors } = await api.batch([allowed.url("/a"), other.url("/b")]);
  expect(paths).toEqual(["/a"]);
  expect(errors[0].error).toMatch(/is not among the domains that the cluster's policy allows/);
});

it("warns of a sensitive domain, cached or not, for as long as it is listed", async () => {
  const site = await startSite(anyPage);
  await setPolicy({ sensitiveDomains: [site.host] });
  for (const cacheState of ["miss", "hit"]) {
    expect(await api.scrape(site.url())).toMatchObject({
      warning: expect.stringMatching(/sensitive/),
      metadata: { cacheState },
    });
  }
  await setPolicy({});
  expect((await api.scrape(site.url())).warning ?? "").not.toMatch(/sensitive/);
});

describe("ceilings", () => {
  it("lower a crawl's limit and depth, with a warning", async () => {
    const site = await startSite(linked({ "/": ["/a", "/b", "/c"], "/a": ["/deep"], "/b": [], "/c": [], "/deep": [] }));
    await setPolicy({ maxDepth: 1 });
    expect((await api.crawl(site.url())).paths).toEqual(["/", "/a", "/b", "/c"]);

    await setPolicy({ maxPages: 2 }, OF_TEAM);
    const { body } = await api.post("/v2/crawl", { url: site.url() });
    expect(body.warning).toMatch(/limit was lowered to 2 pages.*depth was lowered to 1/);
    expect((await api.job(`/v2/crawl/${body.id}`).result()).completed).toBe(2);
  });

  it("refuse a batch that is too large, also when it gets there by racing appends", async () => {
    const site = await startSite(anyPage);
    await setPolicy({ maxPages: 3 });
    const refused = await api.post("/v2/batch/scrape", { urls: numbered(4).map(site.url) });
    expect([refused.status, refused.body.error]).toEqual([400, "The batch would have 4 pages, and policy allows 3."]);

    const job = await api.startBatch([site.url("/first")]);
    const append = (path, index) =>
      [api, admin][index % 2].post("/v2/batch/scrape", { urls: [site.url(path)], appendToId: job.id });
    const answers = await Promise.all(numbered(6).map(append));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 400, 400, 400, 400]);
  });
});

it("turns a page whose quality is not ok into an error behind the quality gate", async () => {
  const prose = `<h1>Good</h1><p>${"Here is a sentence with real content in it. ".repeat(30)}</p>`;
  const site = await startSite({
    "/good": prose,
    "/empty": "<html><body></body></html>",
    "/gone": { status: 404, body: prose },
  });
  expect((await api.scrape(site.url("/empty"))).metadata.quality).not.toBe("ok");
  await setPolicy({ qualityGate: true });

  const { paths, errors } = await api.batch(["/good", "/empty", "/gone"].map(site.url));
  expect([paths, errors]).toMatchObject([["/good"], Array(2).fill({ code: "SCRAPE_LOW_QUALITY" })]);
  expect((await api.post("/v2/scrape", { url: site.url("/empty") })).body.code).toBe("SCRAPE_LOW_QUALITY");
});

describe("the admin API", () => {
  it("keeps both of two changes made at once, and drops a rule for null", async () => {
    await Promise.all([
      admin.request("PATCH", "/admin/policy", { maxPages: 7, blockedDomains: null }),
      api.request("PATCH", "/admin/policy", { sensitiveDomains: ["Bücher.Example."] }),
    ]);
    expect((await api.get("/admin/policy")).body.data).toEqual({
      maxPages: 7,
      sensitiveDomains: ["xn--bcher-kva.example"],
    });
  });

  it.each([
    [{ blockedDomain: ["a.test"] }, /blockedDomain/],
    [{ blockedDomains: ["a.test", "http://b.test/x"] }, /blockedDomains\.1: must be a domain/],
    [{ maxPages: 0 }, /maxPages/],
  ])("refuses %j", async (policy, message) => {
    const { status, body } = await admin.request("PUT", "/admin/policy", policy);
    expect([status, body.error]).toEqual([400, expect.stringMatching(message)]);
  });
});

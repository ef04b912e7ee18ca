import { describe, expect, it } from "vitest";
import { shell } from "../browser/app.ts";
import { pathOf } from "../support/api.ts";
import { file, gate, numbered } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS, ownReceiver } from "../webhooks/support.ts";
import { article, changingSite, goneOf, graph, newSeries, runOf } from "./support.ts";

const cluster = await sharedCluster(LOOPBACK_RECEIVERS);
const { api } = cluster;

const PATHS = numbered(300);
const wideSite = () => changingSite(graph({ "/": PATHS, ...Object.fromEntries(PATHS.map((path) => [path, []])) }));
const edit = (site, paths) =>
  Object.assign(site.pages, Object.fromEntries(paths.map((path) => [path, article("Edited")])));

/** As if the last crawl had also reached this many pages below `url`. */
const addUnlinkedPages = ({ databaseUrl }, url, count) =>
  query(
    databaseUrl,
    `insert into series_pages (series_id, url_key, key, is_delivered, seen_at, scopes, sure_scopes, url)
      select series_id, md5(n::text)::uuid, md5(n::text)::uuid, true, seen_at, scopes, sure_scopes, url || n
      from series_pages, generate_series(1, ${count}) as n where url = '${url}'`,
  );

describe("a series", () => {
  it("lists what is gone from a large series in steps, before the final event", async (test) => {
    const site = await changingSite(graph({ "/": [] }));
    const series = newSeries(api);
    await series.crawl(site.url());
    await addUnlinkedPages(cluster, site.url(), 11_000);
    const receiver = await ownReceiver(test);
    const job = await series.startCrawl(site.url(), { webhook: receiver.url() });
    expect((await receiver.waitFor("completed"))[0].body.gone).toBe(11_000);
    const head = (await api.get(`/v2/crawl/${job.id}/gone?limit=10000`)).body;
    const rest = (await api.get(head.pagination.next)).body;
    expect(new Set([...head.data, ...rest.data].map(({ url }) => url)).size).toBe(11_000);
  });

  it("renders an app again although its shell has not changed", LONG_TIMEOUT, async () => {
    await cluster.startWorker("renderer");
    const app = shell(`fetch("/price").then((answer) => answer.text()).then((text) => show("<p>" + text + "</p>"))`);
    const site = await changingSite({ "/": app, "/price": file("text/plain", "Ten euros") });
    const series = newSeries(api);
    const run = async () => (await series.batch([site.url()])).results[0];
    expect([(await run()).outcome, (await run()).outcome]).toEqual(["ok", "unchanged"]);
    site.pages["/price"] = file("text/plain", "Nine euros");
    expect((await run()).markdown).toContain("Nine euros");
  });

  it("lists nothing as gone after a cancel, but does if the crawl then goes on to its end", async () => {
    const site = await changingSite(graph({ "/": ["/hub", "/a"], "/hub": ["/leaf"], "/a": [], "/leaf": [] }));
    const series = newSeries(api);
    await series.crawl(site.url());
    const held = gate();
    Object.assign(site.pages, { "/hub": held.hold(article("/hub", ["/leaf"])), "/a": undefined });
    const job = await series.startCrawl(site.url());
    await held.reached;
    expect((await api.get(`/v2/crawl/${job.id}/gone`)).status).toBe(409);
    await job.cancel();
    held.release();
    expect((await job.status()).goneWarning).toContain("it was cancelled");
    expect(await goneOf(api, job.id)).toEqual([]);
    await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["untried"] });
    await runOf(api, job);
    expect(await goneOf(api, job.id)).toEqual(["/a"]);
  });

  it("gives each change once when its fetcher is killed in the middle of a run", LONG_TIMEOUT, async (test) => {
    const own = await ownCluster(test, { LONGLINE_LEASE_SECONDS: "4" }, { workers: ["courier"] });
    const fetcher = await own.spawn("fetcher");
    const site = await wideSite();
    const series = newSeries(own.api);
    await series.crawl(site.url());

    const changed = PATHS.filter((_, index) => index % 3 === 0);
    edit(site, changed);
    const held = gate();
    for (const path of changed.slice(-5)) site.pages[path] = held.hold(article("Edited"));
    const job = await series.startCrawl(site.url());
    await Promise.all([held.reached, job.waitFor(({ completed }) => completed > 0)]);
    await fetcher.kill("SIGKILL");
    held.release();
    await own.startWorker("fetcher");

    expect((await job.result()).paths).toEqual(changed.toSorted());
    expect(await job.status()).toMatchObject({ outcomes: { ok: 100, unchanged: 201 }, gone: 0 });
    expect((await series.crawl(site.url())).status).toMatchObject({ outcomes: { ok: 0, unchanged: 301 }, gone: 0 });
  });

  it("loses no change, and lists no living page as gone, when many of its runs overlap", LONG_TIMEOUT, async () => {
    await cluster.addWorker("fetcher");
    const site = await wideSite();
    const series = newSeries(api);
    await series.crawl(site.url());
    const changed = PATHS.slice(0, 150);
    edit(site, changed);
    site.pages["/"] = article("/", PATHS.slice(0, -1));

    const backwards = PATHS.slice(0, -1).toReversed().map(site.url);
    const crawls = await Promise.all([series.startCrawl(site.url()), series.startCrawl(site.url())]);
    const batches = await Promise.all([series.startBatch(backwards), series.startBatch(backwards)]);
    const results = await Promise.all([...crawls, ...batches].map((job) => job.result()));
    expect(new Set(results.flatMap(({ paths }) => paths))).toEqual(new Set(changed));
    const gone = await Promise.all(crawls.map(({ id }) => goneOf(api, id)));
    expect(gone.flat()).toEqual([PATHS.at(-1)]);
    expect((await series.crawl(site.url())).status.outcomes).toMatchObject({ ok: 0, unchanged: 300 });
    expect((await api.get("/v1/series")).body.data.find(({ name }) => name === series.name).pages).toBe(300);
  });

  it("keeps what a crawl has listed when it is cancelled in the middle of its list", async (test) => {
    const own = await ownCluster(test, {}, { workers: ["fetcher"] });
    const site = await changingSite(graph({ "/": [] }));
    const series = newSeries(own.api);
    await series.crawl(site.url());
    await addUnlinkedPages(own, site.url(), 6_000);
    // With no courier, the list stops after its first step.
    const job = await series.startCrawl(site.url());
    await until("the page", async () => (await job.status()).outcomes.unchanged === 1);
    await job.cancel();
    const { gone, goneWarning } = await job.status();
    expect(goneWarning).toMatch(/More pages may be gone.*cancelled/);
    await own.startWorker("courier");
    const next = await series.crawl(site.url());
    const listed = (await own.api.get(`/v2/crawl/${job.id}/gone?limit=10000`)).body.data.map(({ url }) => pathOf(url));
    expect([listed.length, new Set([...listed, ...next.gone]).size]).toEqual([gone, gone + next.gone.length]);
    expect(gone + next.status.gone).toBe(6_000);
  });
});

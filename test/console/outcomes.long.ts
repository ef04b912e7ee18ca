import { describe, expect, it } from "vitest";
import { article } from "../destinations/support.ts";
import { createApi } from "../support/api.ts";
import { anyPage, gate, numbered, page, refusingUrl, startSite, status } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { LOOPBACK_RECEIVERS, ownReceiver, settledLog, someUrls } from "../webhooks/support.ts";
import { downloaded, sharedBrowser } from "./browser.ts";

const cluster = await sharedCluster({
  LONGLINE_API_KEY: "operator",
  LONGLINE_WEBHOOK_TIMEOUT_SECONDS: "60",
  ...LOOPBACK_RECEIVERS,
});
const openTab = await sharedBrowser();
const WAIT = { timeout: 30_000 };
const MARKUP = '<img src=x onerror="window.ran=1">';
const ARTICLE = article("Tides");

async function asNewTeam(test, options = {}) {
  const { key } = await createTeam(cluster);
  const opened = await openTab(test, cluster.url, { key, ...options });
  const rows = () => opened.tab.locator("tbody td.main > :first-child").allTextContents();
  const seeRows = (wanted) => expect.poll(async () => (await rows()).sort(), WAIT).toEqual(wanted.toSorted());
  return { api: createApi(cluster.url, key), seeRows, ...opened };
}

const linesOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("a job's outcomes", () => {
  it("show in the list, filter its pages and its download, and choose what a retry fetches", async (test) => {
    const { api, tab, see, seeRows, follow, press, faults } = await asNewTeam(test);
    const site = await startSite({ "/a": ARTICLE, "/denied": status(403), "/x/1": status(404), "/y/2": status(404) });
    const urls = [...["/a", "/denied", "/x/1", "/y/2"].map(site.url), await refusingUrl()];
    const job = await api.startBatch(urls, { name: "Shops" });
    await see("5 of 5 · 1 blocked · 2 HTTP errors · 1 failed");
    await follow("Shops");
    await seeRows(urls);

    await follow("HTTP error 2");
    await seeRows(urls.slice(2, 4));
    expect(await tab.locator(":focus").textContent()).toBe("HTTP error 2");
    await tab.getByRole("searchbox").fill("/X/");
    await seeRows([urls[2]]);
    await see("1 page found.");
    await tab.reload();
    await seeRows([urls[2]]);
    expect(await tab.getByRole("searchbox").inputValue()).toBe("/X/");
    expect(linesOf(await downloaded(tab, "Download matches"))).toMatchObject([{ url: urls[2], outcome: "httpError" }]);

    await press("Retry Shops");
    await tab.getByRole("checkbox", { name: /^HTTP error/ }).uncheck();
    expect(await tab.getByRole("button", { name: "Retry 0 pages" }).isDisabled()).toBe(true);
    await tab.getByRole("checkbox", { name: /^Blocked/ }).check();
    const before = site.pagePaths().length;
    await press("Retry 1 page");
    await see("Retrying 1 page.");
    await job.result();
    expect(site.pagePaths().slice(before)).toEqual(["/denied"]);

    await tab.goBack();
    await seeRows(urls);
    expect(faults).toEqual([]);
  });

  it("count a cancelled job's untried URLs, which are listed, downloaded and retried", async (test) => {
    const { api, tab, see, seeRows, follow, press } = await asNewTeam(test);
    const held = gate();
    const site = await startSite({ "/robots.txt": status(404), "/a": ARTICLE, "*": held.hold(ARTICLE) });
    const left = numbered(3).map(site.url);
    const job = await api.startBatch([site.url("/a"), ...left], { name: "Cut short" });
    await job.waitFor(({ completed }) => completed === 1);
    await job.cancel();
    await see("1 of 4 · 3 untried");
    await follow("Cut short");
    expect(linesOf(await downloaded(tab, "Download .jsonl"))).toHaveLength(4);
    await follow("Untried 3");
    await seeRows(left);

    held.release();
    await press("Retry Cut short");
    await press("Retry 3 pages");
    await follow("OK 4");
    await see("4 of 4");
  });

  it("show on a scrape in the playground", async (test) => {
    const { tab, follow, press } = await asNewTeam(test);
    await follow("Playground");
    await tab.getByLabel("URL").fill((await startSite({})).url());
    await press("Scrape");
    expect(await tab.locator(".facts").textContent()).toContain("HTTP errorStatus 404");
  });
});

it("starts a crawl in the playground with the rules that are ticked", async (test) => {
  const { tab, follow, press } = await asNewTeam(test);
  const site = await startSite({ "/": page("Quay", ["/logout"]), "/logout": page("Goodbye") });
  await follow("Playground");
  await tab.getByLabel("URL").fill(site.url());
  await tab.getByLabel("Action").first().selectOption("crawl");
  await tab.getByLabel("Skip sign-out and basket links").uncheck();
  await press("Start crawl");

  await expect.poll(() => site.hits("/logout"), WAIT).toBe(1);
});

describe("names, ids and metadata", () => {
  it("find a job, show on its rows and pages, and stay text", async (test) => {
    const { api, tab, see, seeRows, follow, faults } = await asNewTeam(test);
    const [url, dead] = [(await startSite({ "/": ARTICLE })).url(), await refusingUrl()];
    const entries = [
      { url, customId: 0, metadata: { shop: MARKUP } },
      { url: dead, customId: MARKUP },
    ];
    await api.batch([url], { name: "Another" });
    const { documents } = await api.batch(entries, { name: `${MARKUP} & #1?`, metadata: { [MARKUP]: 1 } });
    await tab.getByRole("searchbox", { name: "Search by name" }).fill("& #1?");
    await seeRows([`${MARKUP} & #1?`]);
    await follow("Completed");
    await expect.poll(() => tab.getByRole("link", { name: "Completed" }).getAttribute("aria-current")).toBe("true");
    expect(await tab.getByRole("searchbox").inputValue()).toBe("& #1?");

    await follow(`${MARKUP} & #1?`);
    await see(`Id ${MARKUP}`);
    await see("Id 0");
    expect(JSON.parse(await tab.getByLabel("The job's metadata").textContent())).toEqual({ [MARKUP]: 1 });
    await follow(url);
    await see(documents[0].metadata.contentHash);
    expect(await tab.locator("time").getAttribute("datetime")).toBe(documents[0].metadata.fetchedAt);
    expect(JSON.parse(await tab.getByLabel("The page's metadata").textContent())).toEqual({ shop: MARKUP });
    await follow("← Back to the job");
    await follow(dead);
    expect(await tab.getByRole("alert").textContent()).toMatch(/refused/i);
    expect([await tab.evaluate("window.ran"), faults]).toEqual([undefined, []]);
  });
});

describe("a running job", () => {
  it("says why it waits, is paused and resumed, and keeps what is being typed meanwhile", async (test) => {
    const { api, tab, see, follow, faults } = await asNewTeam(test);
    const site = await startSite({ "/": status(429, { "retry-after": "55" }) });
    const job = await api.startBatch([site.url()], { name: "Held" });
    await see(`Waiting: ${site.host} asked for a pause`);
    await follow("Held");
    await tab.getByRole("heading", { name: "Held" }).waitFor();
    await see(`Waiting: ${site.host} asked for a pause`);

    await tab.getByRole("button", { name: "Pause Held" }).dblclick({ delay: 200 });
    await tab.getByText("Paused", { exact: true }).waitFor();
    expect((await job.status()).paused).toBe(true);
    await tab.keyboard.press("Enter");
    await tab.getByText("Running", { exact: true }).waitFor();

    await tab.getByRole("searchbox").pressSequentially("half ");
    await tab.keyboard.press("ArrowLeft");
    await job.cancel();
    await tab.getByText("Cancelled", { exact: true }).waitFor();
    await tab.keyboard.type("way");
    expect([await tab.getByRole("searchbox").inputValue(), faults]).toEqual(["halfway ", []]);
  });
});

describe("a job with zero data retention", () => {
  it("is marked for erasure only by a whole download, which is asked about first", async (test) => {
    const { api, tab, follow, press } = await asNewTeam(test);
    const site = await startSite(anyPage);
    const job = await api.startBatch([site.url("/a"), site.url("/b")], { name: "Secret", zeroDataRetention: true });
    const marked = () =>
      query(cluster.databaseUrl, `select from jobs where id = '${job.id}' and handed_over_at is not null`);
    await tab.getByRole("cell", { name: "Completed" }).waitFor();
    await follow("Secret");
    await follow(site.url("/a"));
    await follow("← Back to the job");
    await tab.getByRole("searchbox").fill("/b");
    expect(linesOf(await downloaded(tab, "Download matches"))).toHaveLength(1);
    expect(await marked()).toHaveLength(0);

    await tab.getByRole("searchbox").clear();
    await press("Download .jsonl");
    await press("Download");
    await expect.poll(marked, WAIT).toHaveLength(1);
  });
});

describe("an event of many pages", () => {
  it("is one row of the deliveries, and is replayed whole", async (test) => {
    const { api, tab, seeRows, see, follow, press } = await asNewTeam(test);
    const stored = Promise.withResolvers();
    const receiver = await ownReceiver(test, () => stored.promise);
    const job = await api.startBatch(await someUrls(60), { webhook: { url: receiver.url(), batchSize: 100 } });
    await job.result();
    stored.resolve(200);
    await settledLog(api, job.id, 62);

    await follow("Webhooks");
    await seeRows(["started", "page", "completed"].map((event) => `batch_scrape.${event}`));
    await see(/^60 pages: http.* and 59 more$/);
    await press("Replay batch_scrape.page");
    await expect.poll(() => receiver.attempts[3]?.body.data.length, WAIT).toBe(60);
    expect(await tab.getByRole("status").textContent()).toBe("Sending the event again.");
  });
});

import { exec } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { article } from "../destinations/support.ts";
import { createApi } from "../support/api.ts";
import { anyPage, hang, page, refusingUrl, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { LOOPBACK_RECEIVERS, ownReceiver } from "../webhooks/support.ts";
import { downloaded, sharedBrowser } from "./browser.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "operator", ...LOOPBACK_RECEIVERS });
const openTab = await sharedBrowser();
const WAIT = { timeout: 30_000 };

async function asNewTeam(test, options = {}) {
  const { key, keyId } = await createTeam(cluster);
  return { api: createApi(cluster.url, key), key, keyId, ...(await openTab(test, cluster.url, { key, ...options })) };
}

describe("jobs", () => {
  it("appear live, keep the focus through refreshes, and are cancelled by keyboard", async (test) => {
    const { api, tab, see, faults } = await asNewTeam(test);
    await see("No jobs yet");
    const site = await startSite({ "/a": article("A"), "/stuck": hang });
    const job = await api.startBatch([site.url("/a"), site.url("/stuck")]);
    await see("1 of 2");
    await tab.getByRole("button", { name: /^Cancel/ }).focus();
    await api.batch([site.url("/a")]);
    await tab.getByRole("img", { name: /^2 good pages and 0 bad pages/ }).waitFor();
    await see("1 of 1");

    for (const key of ["Enter", "Tab", "Enter"]) await tab.keyboard.press(key);
    await tab.getByRole("cell", { name: "Cancelled" }).waitFor();
    expect([(await job.status()).status, faults]).toEqual(["cancelled", []]);
  });

  it("show their errors, are retried, and are downloaded", async (test) => {
    const { api, tab, see, follow, press, faults } = await asNewTeam(test);
    let isMended = false;
    const site = await startSite({ "/a": page("Fine"), "/b": () => (isMended ? page("Mended") : status(500)) });
    const job = await api.startBatch([site.url("/a"), site.url("/b")]);
    await job.result();
    await follow(`Batch ${job.id.slice(0, 8)}`);
    await follow("HTTP error 1");
    await expect.poll(() => tab.locator("tbody a").allTextContents(), WAIT).toEqual([site.url("/b")]);

    isMended = true;
    await press(/^Retry/);
    await press("Retry 1 page");
    await see("No such pages");
    await follow("All 2");
    expect((await downloaded(tab, "Download .jsonl")).trim().split("\n")).toHaveLength(2);
    await follow(site.url("/b"));
    expect(await downloaded(tab, "Download .md")).toMatch(/^# Mended/);
    expect(faults).toEqual([]);
  });
});

describe("the playground", () => {
  it("scrapes, shows a curl command that does the same, explains a failure and starts a crawl", async (test) => {
    const { tab, key, see, follow, press, faults } = await asNewTeam(test);
    const site = await startSite(anyPage);
    const url = site.url("/it's/$HOME");
    await follow("Playground");
    await tab.getByLabel("URL").fill(url);
    await press("Scrape");
    await see("This is the page called");

    const command = await tab.locator("pre code").textContent();
    expect(command).not.toContain(key);
    const { stdout } = await promisify(exec)(command, { env: { PATH: process.env.PATH, LONGLINE_API_KEY: key } });
    expect(JSON.parse(stdout).data.metadata.sourceURL).toBe(url);

    await tab.getByLabel("URL").fill(await refusingUrl());
    await press("Scrape");
    expect(await tab.getByRole("alert").textContent()).toMatch(/refused/i);

    await tab.getByLabel("URL").fill(site.url());
    await tab.getByLabel("Action").selectOption("crawl");
    await press("Start crawl");
    await see("Completed");
    expect(faults).toEqual([]);
  });
});

describe("webhooks", () => {
  it("are listed and replayed", async (test) => {
    const { api, tab, follow, press } = await asNewTeam(test);
    const receiver = await ownReceiver(test);
    await api.batch([(await startSite(anyPage)).url()], { webhook: { url: receiver.url(), events: ["completed"] } });
    await follow("Webhooks");
    await tab.getByRole("cell", { name: "Delivered" }).waitFor();
    await press("Replay batch_scrape.completed");
    await expect.poll(() => receiver.attempts.length, WAIT).toBe(2);
  });
});

describe("an admin", () => {
  it("sees a paused domain, and creates and revokes a key", async (test) => {
    const { tab, see, follow, press, faults } = await openTab(test, cluster.url, { key: "operator" });
    const site = await startSite({ "/": status(429, { "retry-after": "50" }) });
    await cluster.api.startBatch([site.url()]);
    await follow("Domains");
    await tab
      .getByRole("row")
      .filter({ hasText: site.host })
      .getByText(/s left/)
      .waitFor();

    await follow("Keys");
    await see("Unmetered");
    await press("New key");
    await tab.getByLabel("Name", { exact: true }).fill("indexer");
    await tab.keyboard.press("Enter");
    const api = createApi(cluster.url, await tab.locator("dialog pre").textContent());
    await press("Done");
    expect((await api.get("/v1/jobs")).status).toBe(200);
    await press("Revoke indexer");
    await press("Revoke key");
    await see("The key is revoked.");
    await expect.poll(async () => (await api.get("/v1/jobs")).status, WAIT).toBe(401);
    expect(faults).toEqual([]);
  });
});

describe("a session", () => {
  it("outlasts a reload and an outage, and ends when its key is revoked", async (test) => {
    const { tab, keyId, see } = await asNewTeam(test);
    await see("No jobs yet");
    await tab.reload();
    await see("No jobs yet");
    await tab.context().setOffline(true);
    await see("The gateway does not answer. Trying again…");
    await tab.context().setOffline(false);
    await expect.poll(() => tab.getByRole("alert").count(), WAIT).toBe(0);
    await cluster.api.request("DELETE", `/admin/keys/${keyId}`);
    await see("The API key has been revoked.");
    expect(await tab.evaluate("sessionStorage.length")).toBe(0);
  });

  it("asks nothing while its tab is hidden", async (test) => {
    const { tab, see } = await asNewTeam(test);
    await see("No jobs yet");
    await tab.evaluate(`
      Object.defineProperty(document, "hidden", { value: true, configurable: true });
      var asked = 0, realFetch = fetch;
      window.fetch = (...args) => (asked++, realFetch(...args));
      new Promise((resolve) => setTimeout(resolve, 5500))`);
    expect(await tab.evaluate("asked")).toBe(0);
    const shown = 'delete document.hidden; document.dispatchEvent(new Event("visibilitychange")); asked';
    expect(await tab.evaluate(shown)).toBe(2);
  });

  it("needs no key on a keyless gateway, and may start work there", async (test) => {
    const keyless = await ownCluster(test);
    const { tab, see, press } = await openTab(test, `${keyless.url}/#/playground`);
    await tab.getByLabel("URL").fill((await startSite(anyPage)).url());
    await press("Scrape");
    await see("This is the page called");
    expect(await tab.locator("pre code").textContent()).not.toContain("Authorization");
  });

  it("fits a phone in every view", async (test) => {
    const { api, tab, see } = await asNewTeam(test, { viewport: { width: 360, height: 740 } });
    await see("No jobs yet");
    const url = (await startSite(anyPage)).url(`/${"long".repeat(40)}`);
    const job = await api.startCrawl(url, { webhook: (await ownReceiver(test)).url() });
    await job.result();
    for (const view of [
      `jobs/${job.id}`,
      `jobs/${job.id}?position=0`,
      "jobs",
      "series",
      "playground",
      "webhooks",
      "keys",
    ]) {
      await tab.goto(`${cluster.url}/#/${view}`);
      await tab.reload({ waitUntil: "networkidle" });
      expect(await tab.evaluate("document.documentElement.scrollWidth"), view).toBe(360);
    }
  });
});

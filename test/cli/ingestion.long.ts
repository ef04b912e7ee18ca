import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { startFlakyProxy } from "../sdk/flaky-proxy.ts";
import { type Env, longline, ROOT, scratchDir, start } from "../setup/harness.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, gate, hang, inTurn, numbered, page, type Routes, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { CHALLENGE, filesIn, jsonLines, linesOf, listOf, SHORT, SOFT_404 } from "./support.ts";

const cluster = await sharedCluster({ LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8" });
const SERVER = { LONGLINE_URL: cluster.url };
const begin = (args: string[], env: Env = {}) => longline(args, { ...SERVER, ...env });
const run = (...args: string[]) => begin(args).ended;

/** A site, and the arguments of a batch of all its pages, whose ids are their paths. */
async function batchOn(routes: Routes) {
  const site = await startSite(routes);
  const list = listOf(["id,url", ...Object.keys(routes).map((path) => `${path},${site.url(path)}`)]);
  return { site, batch: ["batch", list, "--id-column", "id"] };
}
const detach = async (...args: string[]) => (await run(...args, "--detach")).stdout.trim();
const idsOf = (text: string) => jsonLines(text).map(({ metadata }) => metadata.customId);

describe("a page that is not the content", () => {
  it("is printed by scrape, whose exit status says what it is", async () => {
    const site = await startSite({ "/challenge": CHALLENGE, "/short": SHORT, "/soft": SOFT_404, "*": status(404) });
    const scrape = (path: string) => run("scrape", site.url(path));
    expect(await scrape("/challenge")).toEqual({
      code: 1,
      stdout: expect.stringContaining("Checking"),
      stderr: expect.stringContaining("blocked"),
    });
    expect(await scrape("/none")).toEqual({
      code: 1,
      stdout: expect.stringContaining("# Status"),
      stderr: expect.stringContaining("status 404"),
    });
    expect(await scrape("/short")).toMatchObject({ code: 0, stdout: expect.stringContaining("Closed") });
    expect(await scrape("/soft")).toMatchObject({ code: 3, stdout: expect.stringContaining("Page not found") });
  });

  it("never replaces an earlier run's file, and is in JSON Lines under its outcome", async () => {
    const routes = { "/a": page("A"), "/b": page("B") };
    const { batch } = await batchOn(routes);
    const out = scratchDir();
    expect((await run(...batch, "--out", out)).code).toBe(0);
    const good = filesIn(out);

    Object.assign(routes, { "/a": CHALLENGE, "/b": SOFT_404 });
    expect(await run(...batch, "--out", out)).toMatchObject({ code: 1, stderr: expect.stringContaining("No page") });
    expect(filesIn(out)).toMatchObject(good);
    expect(Object.keys(filesIn(out))).toHaveLength(3);
    const outcomes = jsonLines((await run(...batch)).stdout).map(({ metadata }) => metadata.outcome);
    expect(outcomes.sort()).toEqual(["blocked", "lowQuality"]);

    Object.assign(routes, { "/a": page("A"), "/b": page("B") });
    await run(...batch, "--out", out);
    expect(filesIn(out)).toEqual(good);
  });
});

describe("longline jobs", () => {
  it("finds a job by name, shows its outcomes, retries some, and polls for what replaced them", async () => {
    const { site, batch } = await batchOn({ "/a": page("A"), "/b": inTurn(CHALLENGE, page("B")), "/c": status(404) });
    const id = await detach(...batch, "--name", "shops & co", "--metadata", '{"week": 52}');
    expect(await run("jobs", "watch", id)).toMatchObject({
      code: 3,
      stdout: expect.stringMatching(/1 ok, 1 blocked, 1 httpError +shops & co/),
      stderr: expect.stringContaining(`${site.url("/b")} (id "/b"): The site blocked`),
    });
    const listed = JSON.parse((await run("jobs", "list", "--name", "shops & co", "--json")).stdout);
    expect(listed).toMatchObject([{ id, metadata: { week: 52 } }]);

    const bad = await run("jobs", "export", id, "--outcome", "blocked,httpError", "--search", "/b");
    expect({ ...bad, stdout: idsOf(bad.stdout) }).toEqual({ code: 0, stdout: ["/b"], stderr: "Exported 1 result.\n" });
    const out = scratchDir();
    const first = await run("jobs", "export", id, "--after=-1", "--out", out);
    expect({ code: first.code, files: Object.keys(filesIn(out)).length }).toEqual({ code: 3, files: 1 });

    expect((await run("jobs", "retry", id, "--outcome", "blocked")).stderr).toContain("Retrying 1 page.");
    await run("jobs", "watch", id);
    const [after] = /--after=\d+/.exec(first.stderr);
    const later = await run("jobs", "export", id, after);
    expect({ code: later.code, ids: idsOf(later.stdout) }).toEqual({ code: 0, ids: ["/b"] });
  });

  it("lists and retries what a cancel left untried", async () => {
    const routes = { "/a": hang };
    const id = await detach(...(await batchOn(routes)).batch);
    await run("jobs", "cancel", id);
    expect(idsOf((await run("jobs", "export", id, "--outcome", "untried")).stdout)).toEqual(["/a"]);
    Object.assign(routes, { "/a": page("A") });
    expect((await run("jobs", "retry", id, "--outcome", "untried")).code).toBe(0);
    expect(await run("jobs", "watch", id)).toMatchObject({ code: 0, stdout: expect.stringContaining("1 ok") });
  });

  it("says why a job waits, and that it is paused", async () => {
    const { site, batch } = await batchOn({ "/a": status(429, { "retry-after": "120" }) });
    const running = begin([...batch, "--name", "held"]);
    await running.waitFor(new RegExp(`Waiting until .*: ${site.host} asked for a pause`));
    const [{ id }] = JSON.parse((await run("jobs", "list", "--name", "held", "--json")).stdout);
    expect((await run("jobs", "pause", id)).code).toBe(0);
    await running.waitFor(/The job is paused/);
    expect((await run("jobs", "list", "--name", "held")).stdout).toMatch(/batch +paused +0\/1/);
    expect((await run("jobs", "resume", id)).code).toBe(0);
    await running.waitFor(/The job was resumed/);
    expect((await running.stop("SIGINT")).code).toBe(130);
    expect((await run("jobs", "pause", id)).code).toBe(1);
  });

  it("gives the rest of a gzipped export that broke off, so that the two parts are one file", async () => {
    const site = await startSite(anyPage);
    const id = await detach("batch", listOf(numbered(5).map(site.url)));
    await run("jobs", "watch", id);
    const { stdout: whole } = await run("jobs", "export", id);
    const headers = { "content-type": "application/x-ndjson", "x-total-count": "5", "x-last-sequence": "4" };
    const cut = { headers, body: whole.slice(0, linesOf(whole).slice(0, 2).join("\n").length + 20) };
    const broken = { status: 500, body: '{"success":false,"error":{"code":"internal_error","message":"Broken."}}' };
    const proxy = await startFlakyProxy(cluster.url, ["pass", cut, broken]);

    const FILE = join(scratchDir(), "pages.jsonl.gz");
    const command = [process.execPath, join(ROOT, "bin/longline.js"), "jobs", "export", id, "--gzip"];
    const append = (...more: string[]) =>
      start("sh", ["-c", '"$@" >> "$FILE"', "sh", ...command, ...more], { LONGLINE_URL: proxy.url, FILE }).ended;
    expect(await append()).toMatchObject({ code: 1, stderr: expect.stringMatching(/incomplete.*with --skip=2\./s) });
    expect((await append("--skip=2")).code).toBe(0);
    expect(gunzipSync(readFileSync(FILE)).toString()).toBe(whole);
  });
});

describe("--only-changed", () => {
  it("succeeds with no page when nothing changed, lists what is gone, and can be forgotten", async () => {
    const routes = { "/": page("Home", ["/a", "/b"]), "/a": page("A"), "/b": page("B") };
    const site = await startSite(routes);
    const crawl = () => run("crawl", site.url(), "--only-changed", "docs");
    expect(jsonLines((await crawl()).stdout)).toHaveLength(3);
    expect(await crawl()).toEqual({ code: 0, stdout: "", stderr: "Outcomes: 3 unchanged.\nCrawled 0 pages.\n" });

    routes["/"] = page("Home", ["/a"]);
    const [, id] = /1 page of the series is gone.*jobs gone ([\w-]+)/.exec((await crawl()).stderr);
    expect(await run("jobs", "gone", id)).toEqual({ code: 0, stdout: `${site.url("/b")}\n`, stderr: "" });

    expect((await run("series", "gone", "docs", "--since", "2020-01-01")).stdout).toBe(`${site.url("/b")}\n`);
    const limited = await run("crawl", site.url(), "--only-changed", "docs", "--limit", "1");
    expect(limited.stderr).toContain("did not end whole");

    expect((await run("series", "list")).stdout).toMatch(/^docs +\d/m);
    expect((await run("series", "delete", "docs")).code).toBe(0);
    expect((await run("series", "delete", "docs")).code).toBe(1);
    expect(jsonLines((await crawl()).stdout)).toHaveLength(2);
  });

  it("says how to get the pages of a run that was interrupted", async () => {
    const held = gate();
    const running = begin([...(await batchOn({ "/a": held.hold(hang) })).batch, "--only-changed", "cut"]);
    await held.reached;
    expect((await running.stop("SIGINT")).stderr).toMatch(/as unchanged.*longline jobs export/);
  });

  it("needs a server that outlasts the command", async () => {
    const env = { LONGLINE_URL: "", LONGLINE_DATA_DIR: scratchDir() };
    const site = await startSite(anyPage);
    const ended = await begin(["crawl", site.url(), "--only-changed", "docs"], env).ended;
    expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining("longline up") });
  });
});

it("--webhook-batch-size puts the pages that wait in one event", async (test) => {
  const opened = Promise.withResolvers<number>();
  const receiver = await startReceiver(() => opened.promise);
  test.onTestFinished(receiver.close);
  const { batch } = await batchOn({ "/a": page("A"), "/b": page("B") });
  expect((await run(...batch, "--webhook", receiver.url(), "--webhook-batch-size", "10")).code).toBe(0);
  opened.resolve(200);
  expect(await receiver.waitFor("completed")).toMatchObject([{ body: { outcomes: { ok: 2 } } }]);
  expect(receiver.accepted("page").map(({ body }) => body.data.length)).toEqual([2]);
});

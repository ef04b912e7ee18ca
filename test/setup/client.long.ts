import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { type Cluster, startCluster } from "../support/cluster.ts";
import {
  anyPage,
  closeSites,
  gate,
  hang,
  linked,
  numbered,
  page,
  redirect,
  refusingUrl,
  startSite,
} from "../support/site.ts";
import { call, type Env, longline, processTree, scratchDir, survivors } from "./harness.ts";

afterEach(closeSites);

describe("a mistake on the command line or in a setting", () => {
  it.each<[string[], Env, string]>([
    [["fetch"], {}, '"fetch" is not a command'],
    [["scrape"], {}, "The URL is missing"],
    [["crawl", "http://site.test", "--limt", "3"], {}, "--limt"],
    [["crawl", "http://site.test", "--limit", "1.5"], {}, "--limit must be a whole number"],
    [["up"], { PORT: "http" }, "PORT must be a number"],
    [["fetcher"], {}, "Set DATABASE_URL and REDIS_URL"],
  ])("is named, with status 2 and no stack trace: %j %j", async (args, env, message) => {
    const { code, stdout, stderr } = await longline(args, env).ended;
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("a command that talks to LONGLINE_URL", () => {
  const KEY = "the-key";
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await startCluster({ LONGLINE_API_KEY: KEY });
  });
  afterAll(() => cluster.stop());
  const run = (args: string[], env: Env = {}) =>
    longline(args, { LONGLINE_URL: cluster.url, LONGLINE_API_KEY: KEY, ...env });
  const activeCrawls = async () =>
    (await call(`${cluster.url}/v2/crawl/active`, undefined, { authorization: `Bearer ${KEY}` })).crawls;

  it("scrapes to Markdown, and fails on the site's error page", async () => {
    const site = await startSite({ "/": page("Hello") });
    expect(await run(["scrape", site.url()]).ended).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^# Hello\n/),
      stderr: "",
    });
    expect(await run(["scrape", site.url("/gone")]).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("404"),
    });
  });

  it("says what to do about a missing key, and which server is away", async () => {
    const [site, away] = [await startSite(anyPage), await refusingUrl("")];
    const keyless = await run(["scrape", site.url()], { LONGLINE_API_KEY: "" }).ended;
    expect(keyless).toMatchObject({ code: 1, stderr: expect.stringContaining("Set LONGLINE_API_KEY") });
    const unreachable = await run(["scrape", site.url()], { LONGLINE_URL: away }).ended;
    expect(unreachable).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`Could not reach Longline at ${away}`),
    });
  });

  it("crawls to JSON Lines, each page once, with failed pages on standard error", async () => {
    const paths = numbered(120);
    const site = await startSite({ "/": page("Home", [...paths, "/loop"]), "/loop": redirect("/loop"), "*": anyPage });
    const { code, stdout, stderr } = await run(["crawl", site.url()]).ended;

    const urls = stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line).metadata.url);
    expect(urls.sort()).toEqual(["/", ...paths].map(site.url).sort());
    expect(stderr).toContain(`${site.url("/loop")}: `);
    expect(code).toBe(3);
  });

  it("writes as many files as --limit allows into --out", async () => {
    const site = await startSite(linked({ "/": ["/a/b", "/a-b", "/c"], "/a/b": [], "/a-b": [], "/c": [] }));
    const out = join(scratchDir(), "new folder");
    expect(await run(["crawl", site.url(), "--limit", "3", "--out", out]).ended).toMatchObject({ code: 0, stdout: "" });

    const headings = readdirSync(out).map((name) => readFileSync(join(out, name), "utf8").split("\n")[0]);
    expect(headings.sort()).toEqual(["# /", "# /a-b", "# /a/b"]);
  });

  it("cancels its crawl on Ctrl-C, and quietly when its reader has gone", async () => {
    const site = await startSite({ "/": page("Home", ["/never"]), "/never": hang });
    const interrupted = run(["crawl", site.url()]);
    await interrupted.waitFor(/Home/);
    expect((await interrupted.stop("SIGINT")).code).toBe(130);

    const unread = run(["crawl", site.url()]);
    unread.child.stdout.destroy();
    expect(await unread.ended).toMatchObject({ code: 0, stderr: "" });
    expect(await activeCrawls()).toEqual([]);
  });
});

describe("commands with no server to talk to", () => {
  it("each start a stack for the run, so the first to end does not break the other", async () => {
    const env = { LONGLINE_DATA_DIR: scratchDir() };
    const held = gate();
    const site = await startSite({ "/slow": held.hold(page("Slow")), "/quick": page("Quick") });
    const slow = longline(["scrape", site.url("/slow")], env);
    const quick = longline(["scrape", site.url("/quick")], env);

    expect(await quick.ended).toEqual({ code: 0, stdout: expect.stringMatching(/^# Quick/), stderr: "" });
    await held.reached;
    const processes = await processTree(slow.pid);
    held.release();
    expect(await slow.ended).toEqual({ code: 0, stdout: expect.stringMatching(/^# Slow/), stderr: "" });
    expect(await survivors(processes)).toEqual([]);
  });
});

import { describe, expect, it } from "vitest";
import { longline } from "../setup/harness.ts";
import { anyPage, page, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { linesOf } from "./support.ts";

const cluster = await sharedCluster();
const run = (...args: string[]) => longline(args, { LONGLINE_URL: cluster.url }).ended;
const site = await startSite({ "/docs/intro": page("Intro", ["/docs/a", "/docs/b"]), "*": anyPage });

describe("the CLI, for a crawl that leaves URLs out", LONG_TIMEOUT, () => {
  it("says why, with the flag that changes it, and lists examples", async () => {
    const { code, stderr } = await run("crawl", site.url("/docs/intro"), "--show-skipped");

    expect(code).toBe(0);
    expect(stderr).toContain("Left out: 2 scope.");
    expect(stderr).toContain(`set crawlEntireDomain (--entire-domain), or start at ${site.url("/docs/")}`);
    expect(stderr).toMatch(/scope +\S+\/docs\/a +\S+\/docs\/intro +It is not under/);
  });

  it("follows them with that flag", async () => {
    const { stdout, stderr } = await run("crawl", site.url("/docs/intro"), "--entire-domain");

    expect(linesOf(stdout)).toHaveLength(3);
    expect(stderr).not.toContain("Left out");
  });

  it("takes several patterns, and names their flag", async () => {
    const docs = (...args: string[]) => run("crawl", site.url("/docs/intro"), "--entire-domain", ...args);

    expect(linesOf((await docs("--include", "/a$", "--include", "/b$")).stdout)).toHaveLength(2);
    expect((await docs("--exclude", "/a$", "--exclude", "/b$")).stderr).toContain("excludePaths (--exclude)");
  });

  it("names the flag that sends a cookie, which then lets it in", async () => {
    const members = await startSite({
      "/": ({ headers }) => (headers.cookie === "id=1:2" && headers["x-team"] ? page("Home") : status(401)),
    });

    const refused = await run("crawl", members.url());
    const { stdout, stderr } = await run("crawl", members.url(), "--header", "Cookie: id=1:2", "--header", "X-Team: a");

    expect(refused.stderr).toContain("scrapeOptions.headers (--header)");
    expect(stdout).toContain("# Home");
    expect(stderr).toContain("scrapeOptions.renderJs to true (--render-js)");
  });

  it("lists the examples of a job by its id", async () => {
    const job = await cluster.api.startCrawl(site.url("/docs/intro"));
    await job.result();

    const { stdout, stderr } = await run("jobs", "skipped", job.id, "--reason", "scope", "--limit", "1");

    expect(linesOf(stdout)).toEqual([expect.stringMatching(/^REASON +URL/), expect.stringContaining("/docs/a")]);
    expect(stderr).toContain("Left out: 2 scope.");
  });
});

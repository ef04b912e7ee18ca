import { describe, expect, it } from "vitest";
import { longline, scratchDir } from "../setup/harness.ts";
import { page, redirect, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { CHALLENGE, filesIn, listOf, SHORT, SOFT_404 } from "./support.ts";

const cluster = await sharedCluster();
const run = (...args: string[]) => longline(args, { LONGLINE_URL: cluster.url }).ended;

describe("longline batch --out", LONG_TIMEOUT, () => {
  it("saves as content only what is content, under each of its ids, and names the rest", async () => {
    const routes = {
      ...{ "/a": page("A"), "/short": SHORT, "/soft": SOFT_404 },
      ...{ "/challenge": CHALLENGE, "/missing": status(404), "/loop": redirect("/loop") },
    };
    const site = await startSite(routes);
    const rows = Object.keys(routes).map((path) => `${path.slice(1)},${site.url(path)}`);
    const list = listOf(["id,url", ...rows, `../../a,${site.url("/a")}`]);
    const out = scratchDir();
    const { code, stderr } = await run("batch", list, "--id-column", "id", "--out", out);

    expect(code).toBe(3);
    const files = Object.entries(filesIn(out)).map(([name, text]) => [name.replace(/_.*-\w{12}/, ""), text]);
    expect(files.sort()).toEqual([
      ["a.md", expect.stringContaining("# A")],
      ["a.md", expect.stringContaining("# A")],
      ["short.md", expect.stringContaining("Closed")],
      ["soft.md.low-quality", expect.stringContaining("Page not found")],
    ]);
    expect(stderr).toContain(`${site.url("/challenge")} (id "challenge"): The site blocked the request`);
    expect(stderr).toContain(`${site.url("/missing")} (id "missing"): The site answered with status 404.`);
    expect(stderr).toContain(`${site.url("/short")} (id "short"): The page has almost no text`);
    expect(stderr).toContain(`${site.url("/loop")} (id "loop"): `);
    expect(stderr).toContain("Outcomes: 2 ok, 1 blocked, 1 httpError, 2 lowQuality, 1 failed.");
    expect(stderr).toContain(`Scraped 3 pages into ${out}, and 4 failed.`);
  });
});

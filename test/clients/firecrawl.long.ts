import { describe, expect, it } from "vitest";
import { type ApiDocument, createApi, pathOf } from "../support/api.ts";
import { anyPage, numbered, page, sitemap, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { runCli, startMcp } from "./programs.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "the-admin-key" });
const team = await createTeam(cluster);
const server = { url: cluster.url, key: team.key };

// More than one page of results, so that the clients have to follow `next`.
const LINKED = numbered(110);
const ALL = ["/", "/unlinked", ...LINKED].sort();
const site = await startSite({ "/": page("Home", LINKED), "/sitemap.xml": sitemap(["/unlinked"]), "*": anyPage });

const pathsOf = (documents: ApiDocument[]) => documents.map(({ metadata }) => pathOf(metadata.url)).sort();

async function expectTeamsOwnPagedCrawl(id: string) {
  expect((await createApi(cluster.url, team.key).get(`/v2/crawl/${id}`)).body).toHaveProperty("next");
  expect((await cluster.api.get(`/v2/crawl/${id}`)).status).toBe(404);
}

describe("firecrawl-cli, with a team's key", LONG_TIMEOUT, () => {
  async function printed(...args: string[]) {
    const { code, stdout, stderr } = await runCli(server, ...args);
    expect(code, stderr).toBe(0);
    return stdout;
  }

  it("scrapes to Markdown, or to JSON with several formats", async () => {
    expect(await printed("scrape", site.url())).toMatch(/^# Home\n/);
    expect(JSON.parse(await printed("scrape", site.url(), "--format", "markdown,links"))).toMatchObject({
      markdown: expect.stringContaining("# Home"),
      links: LINKED.map(site.url),
      metadata: { title: "Home", statusCode: 200 },
    });
  });

  it("crawls a whole site", async () => {
    const crawl = JSON.parse(await printed("crawl", site.url(), "--wait", "--poll-interval", "1"));
    expect(crawl.status).toBe("completed");
    expect(pathsOf(crawl.data)).toEqual(ALL);
    await expectTeamsOwnPagedCrawl(crawl.id);
  });

  it("starts a crawl, and reads its status by id", async () => {
    const { jobId } = JSON.parse(await printed("crawl", site.url(), "--limit", "3")).data;
    await createApi(cluster.url, team.key).job(`/v2/crawl/${jobId}`).result();
    expect(JSON.parse(await printed("crawl", jobId))).toMatchObject({ id: jobId, status: "completed", completed: 3 });
  });

  it("maps a site", async () => {
    expect((await printed("map", site.url())).trim().split("\n").map(pathOf).sort()).toEqual(ALL);
  });

  it("fails with the gateway's reason when the key is wrong", async () => {
    const reason = (await createApi(cluster.url, "wrong").post("/v2/map", { url: site.url() })).body.error;
    const refused = await runCli({ ...server, key: "wrong" }, "map", site.url());
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining(String(reason)) });
  });
});

describe("firecrawl-mcp, with a team's key", LONG_TIMEOUT, () => {
  it("scrapes, maps, and passes on a refusal", async () => {
    const callTool = await startMcp(server);
    expect(await callTool("firecrawl_scrape", { url: site.url(), formats: ["markdown", "links"] })).toMatchObject({
      markdown: expect.stringContaining("# Home"),
      links: LINKED.map(site.url),
      metadata: { title: "Home", statusCode: 200 },
    });
    const { links } = await callTool("firecrawl_map", { url: site.url() });
    expect(links.map(({ url }: { url: string }) => pathOf(url)).sort()).toEqual(ALL);

    const barred = await startSite(anyPage);
    await cluster.api.request("PATCH", `/admin/policy?teamId=${team.id}`, { blockedDomains: [barred.host] });
    await expect(callTool("firecrawl_scrape", { url: barred.url() })).rejects.toThrow("your team's policy");
  });

  it("crawls a whole site, and reads the crawl again by id", async () => {
    const callTool = await startMcp(server);
    const crawl = await callTool("firecrawl_crawl", { url: site.url(), scrapeOptions: { formats: ["markdown"] } });
    expect(crawl.status).toBe("completed");
    expect(pathsOf(crawl.data)).toEqual(ALL);
    expect(pathsOf((await callTool("firecrawl_check_crawl_status", { id: crawl.id })).data)).toEqual(ALL);
    await expectTeamsOwnPagedCrawl(crawl.id);
  });
});

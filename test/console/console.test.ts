import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { file, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { sharedBrowser } from "./browser.ts";
import { createMonitor, runCheck } from "./monitors.ts";

const [cluster, openTab] = await Promise.all([sharedCluster({ LONGLINE_API_KEY: "operator" }), sharedBrowser()]);

describe("the console's files", () => {
  const anybody = createApi(cluster.url);

  it("need no key, come under a strict policy, and are sent once", async () => {
    const { status, headers } = await anybody.get("/");
    expect(status).toBe(200);
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'.*frame-ancestors 'none'.*'script'$/);
    expect(headers.get("content-security-policy")).not.toContain("unsafe");
    expect((await anybody.get("/", { "if-none-match": headers.get("etag") })).status).toBe(304);
  });

  it.each(["", "views", "marked.d.ts", "..%2Fpackage.json", "constructor"])("do not include %j", async (name) => {
    expect((await anybody.get(`/console/files/${name}`)).status).toBe(404);
  });
});

describe("the console in Chromium", () => {
  it("asks for a key, shows a job, and keeps markup in names, titles and pages as text", async (test) => {
    const markup = '<img src=x onerror="window.ran=1">';
    const escaped = markup.replaceAll("<", "&lt;");
    const elsewhere = await startSite({});
    const markdown = `# Tides\n\n<script>window.ran=1</script>\n\nSo ${markup} **bold** [bad](javascript:window.ran=1)
      [data](data:text/html,x) [good](/next) ![buoy](${elsewhere.url("/buoy.png")})`;
    const site = await startSite({
      "/titled": `<title>${escaped}</title><main><h1>Words</h1><p>${escaped}</p></main>`,
      "/notes.md": file("text/markdown", markdown),
    });
    const team = await createTeam(cluster, { name: markup });
    const job = await createApi(cluster.url, team.key).startBatch([site.url("/titled"), site.url("/notes.md")]);

    const { tab, faults, signIn, see, follow } = await openTab(test, cluster.url, { key: "wrong" });
    await see("The API key is not valid.");
    await signIn(team.key);
    await see(`Team: ${markup}`);
    await follow(`Batch ${job.id.slice(0, 8)}`);

    await follow(site.url("/titled"));
    await tab.getByRole("heading", { name: markup }).waitFor();
    expect(await tab.locator("article").textContent()).toContain(markup);

    await tab.goBack();
    await follow(site.url("/notes.md"));
    await see("<script>window.ran=1</script>");
    expect(await tab.locator("article strong").textContent()).toBe("bold");
    const hrefs = await tab.locator("article a").evaluateAll((links) => links.map((link) => link.href));
    expect(hrefs).toEqual([site.url("/next"), elsewhere.url("/buoy.png")]);
    expect(await tab.locator("main :is(img, script)").count()).toBe(0);

    await follow("Domains");
    await see("This needs an admin key");
    expect([await tab.evaluate("window.ran"), faults]).toEqual([undefined, []]);
  });

  it("shows a monitor and its check, and keeps markup in its name and in a diff as text", async (test) => {
    const markup = '<img src=x onerror="window.ran=1">';
    let line = "Costs 10 euros";
    const site = await startSite({ "/prices.md": () => file("text/markdown", `# Prices\n\n${line}`) });
    const { key } = await createTeam(cluster);
    const api = createApi(cluster.url, key);
    const id = await createMonitor(api, {
      name: markup,
      targets: [{ type: "scrape", urls: [site.url("/prices.md")] }],
    });
    await runCheck(api, id);
    line = `Costs ${markup} euros`;
    await runCheck(api, id);

    const { tab, faults, follow } = await openTab(test, `${cluster.url}/#/monitors`, { key });
    await follow(markup);
    await tab.getByRole("heading", { name: markup }).waitFor();
    await tab.getByRole("row").filter({ hasText: "1 changed" }).getByRole("link").click();
    expect(await tab.locator("del").textContent()).toBe("-Costs 10 euros");
    expect(await tab.locator("ins").textContent()).toBe(`+${line}`);
    expect(await tab.locator("mark").allTextContents()).toEqual(["10", markup]);
    expect([await tab.locator("main img").count(), await tab.evaluate("window.ran"), faults]).toEqual([
      0,
      undefined,
      [],
    ]);
  });
});

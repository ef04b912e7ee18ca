import { describe, expect, it } from "vitest";
import {
  anyPage,
  file,
  gate,
  linked,
  numbered,
  page,
  redirect,
  refusingUrl,
  sitemap,
  slow,
  startSite,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";

const { api } = await sharedCluster();

const dropConnection = (_visit, response) => void response.destroy();

describe.concurrent("the end of a job", () => {
  it("comes when the last page fails", async () => {
    const site = await startSite({ ...linked({ "/": ["/a"], "/a": ["/last"] }), "/last": dropConnection });

    const result = await api.crawl(site.url());

    expect(result).toMatchObject({ status: "completed", total: 2, completed: 2, paths: ["/", "/a"] });
    expect(result.errors).toMatchObject([{ url: site.url("/last") }]);
  });

  it("comes when the last page links only to pages already seen", async () => {
    const site = await startSite(linked({ "/": ["/a"], "/a": ["/b"], "/b": ["/", "/a", "/b"] }));

    expect(await api.crawl(site.url())).toMatchObject({ status: "completed", paths: ["/", "/a", "/b"], errors: [] });
    expect(site.pagePaths()).toEqual(["/", "/a", "/b"]);
  });

  it("comes with the error listed when the start page fails", async () => {
    const site = await startSite({ "/": dropConnection });

    const result = await api.crawl(site.url());

    expect(result).toMatchObject({ status: "completed", total: 0, completed: 0, errors: [{ url: site.url() }] });
  });

  it("comes with the error listed when the whole site is down", async () => {
    const url = await refusingUrl();

    const result = await api.crawl(url);

    expect(result).toMatchObject({ status: "completed", total: 0, completed: 0, errors: [{ url }], robotsBlocked: [] });
    expect(result.errors[0].error).toMatch(/refused/i);
  });

  it("waits for a slow sitemap and for the pages it lists", async () => {
    const loading = gate();
    const site = await startSite({
      ...linked({ "/": [], "/listed": [] }),
      "/sitemap.xml": loading.hold(sitemap(["/listed"])),
    });
    const job = await api.startCrawl(site.url());

    await loading.reached;
    await job.waitFor(({ completed }) => completed === 1);
    await sleep(300);
    expect(await job.status()).toMatchObject({ status: "scraping" });

    loading.release();
    expect(await job.result()).toMatchObject({ status: "completed", paths: ["/", "/listed"] });
  });

  it("comes for a batch with a URL that refuses connections, which is listed with the cause", async () => {
    const site = await startSite(anyPage);
    const refusing = await refusingUrl("/down");
    const [first, ...rest] = numbered(4).map((path) => site.url(path));

    const result = await api.batch([first, refusing, ...rest]);

    expect(result).toMatchObject({ status: "completed", total: 4, completed: 4, paths: numbered(4) });
    expect(result.errors).toMatchObject([
      { id: expect.any(String), url: refusing, code: expect.any(String), error: expect.stringMatching(/refused/i) },
    ]);
  });
});

describe.concurrent("a job's counts", () => {
  it("never show more completed than total while pages fail and redirect, and agree at the end", async () => {
    const kinds = {
      "/good/": page("Good"),
      "/dropped/": dropConnection,
      "/moved/": redirect("/good/0"),
      "/binary/": file("application/zip", "PK\u0003\u0004\u0000\u0000"),
    };
    const entries = Object.entries(kinds).flatMap(([prefix, route]) =>
      numbered(8, prefix).map((path) => [path, slow(30, route)]),
    );
    const routes = Object.fromEntries(entries);
    const site = await startSite({ ...routes, "/": page("Home", Object.keys(routes)) });
    const job = await api.startCrawl(site.url());

    const end = await job.waitFor(({ status, completed, total }) => {
      expect(completed).toBeLessThanOrEqual(total);
      return status !== "scraping";
    });

    expect(end).toMatchObject({ status: "completed", completed: 9, total: 9 });
    expect(await job.documents()).toHaveLength(9);
  });
});

describe.concurrent("cancelling with 400 URLs queued", () => {
  it("stops the fetching, lasts, and keeps what was stored", async () => {
    const held = gate();
    const [early, late] = [numbered(3, "/early/"), numbered(400, "/late/")];
    const site = await startSite({
      ...linked({ "/": early, "/early/0": [], "/early/1": [], "/early/2": late }),
      "/robots.txt": { status: 404 },
      "*": held.hold(slow(50, anyPage)),
    });
    const job = await api.startCrawl(site.url(), { sitemap: "skip" });
    await held.reached;
    await job.waitFor(({ completed, total }) => completed === 4 && total === 404);

    expect(await job.cancel()).toMatchObject({ status: 200, body: { status: "cancelled" } });
    held.release();
    await until("the site to be left alone", () => Date.now() - site.visits.at(-1).atMs > 1_500);

    const result = await job.result();
    expect(result).toMatchObject({ status: "cancelled", errors: [] });
    expect(result.paths).toEqual(["/", ...early]);
    // Pages that a worker already held may still be asked for.
    expect(site.pagePaths().length).toBeLessThan(50);
    expect(await job.cancel()).toMatchObject({ status: 409 });
  });
});

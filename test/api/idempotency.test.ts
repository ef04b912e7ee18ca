import { randomBytes, randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { anyPage, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

const post = (path: string, body: object, key: string) => api.post(path, body, { "x-idempotency-key": key });

describe.concurrent("an idempotency key", () => {
  it.each(["/v2/scrape", "/v2/batch/scrape", "/v2/crawl", "/v1/map"])(
    "gives racing and later calls to %s one answer, from one fetch",
    async (path) => {
      const site = await startSite(anyPage);
      const target = path.includes("batch") ? { urls: [site.url(), "http://[bad"] } : { url: site.url() };
      const key = randomUUID();
      const call = () => post(path, { ...target, bogus: 1 }, key);

      const [first, ...others] = await Promise.all(Array.from({ length: 8 }, call));
      expect(first).toMatchObject({ status: 200, body: { success: true, warning: expect.stringContaining("bogus") } });
      if (typeof first.body.url === "string") await api.job(first.body.url).result();
      for (const { body } of [...others, await call()]) expect(body).toEqual(first.body);
      expect(site.hits("/")).toBe(1);
    },
  );

  it("lets one of several racing bodies win, and gives the others 409", async () => {
    const site = await startSite(anyPage);
    const key = randomUUID();
    const answers = await Promise.all([1, 2, 3, 4].map((limit) => post("/v2/crawl", { url: site.url(), limit }, key)));
    expect(answers.map(({ status, body }) => `${status} ${body.code}`).sort()).toEqual([
      "200 undefined",
      ...Array(3).fill("409 CONFLICT"),
    ]);
  });

  it("belongs to one route", async () => {
    const site = await startSite(anyPage);
    const key = randomUUID();
    const [v2, v1] = [
      await post("/v2/crawl", { url: site.url() }, key),
      await post("/v1/crawl", { url: site.url() }, key),
    ];
    expect([v2.status, v1.status]).toEqual([200, 200]);
    expect(v1.body.id).not.toBe(v2.body.id);
  });

  it("is not used up by a request that was refused", async () => {
    const site = await startSite(anyPage);
    const key = randomUUID();
    expect((await post("/v2/crawl", { url: site.url(), limit: 0 }, key)).status).toBe(400);
    expect((await post("/v2/crawl", { url: site.url(), limit: 1 }, key)).status).toBe(200);
  });

  it("replays a scrape's failure", async () => {
    const [url, key] = [await refusingUrl(), randomUUID()];
    const first = await post("/v2/scrape", { url }, key);
    expect(first.body.code).toBe("SCRAPE_SITE_ERROR");
    expect((await post("/v2/scrape", { url }, key)).body).toEqual(first.body);
  });

  it("may be any string, however long", async () => {
    const site = await startSite(anyPage);
    const key = `é '"; ${randomBytes(6_000).toString("base64")}`;
    const first = await post("/v2/crawl", { url: site.url() }, key);
    expect(first.status).toBe(200);
    expect((await post("/v2/crawl", { url: site.url() }, key)).body).toEqual(first.body);
  });
});

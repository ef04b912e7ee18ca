import { gunzipSync } from "node:zlib";
import { request } from "undici";
import { describe, expect, it } from "vitest";
import { anyPage, inTurn, numbered, page, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { exportOf, linesOf, mixedRoutes, outcomeNamedIn, retry, rowsOf, urlsOf } from "./support.ts";

const cluster = await sharedCluster({ LONGLINE_FETCH_ATTEMPTS: "1" });
const { api } = cluster;

const site = await startSite({ ...mixedRoutes(), "*": anyPage });
const okUrls = ["/ok", "/ok/100%25_Off", ...numbered(230, "/ok/")].map(site.url);
const job = await api.startBatch([...Object.keys(mixedRoutes()).map(site.url), ...okUrls]);
await job.result();

async function download(query, headers = {}) {
  const answer = await request(`${cluster.url}/v1/jobs/${job.id}/export${query}`, { headers });
  return { headers: answer.headers, bytes: await answer.body.bytes() };
}

describe.concurrent("a filter", () => {
  it("by outcome gives the same URLs on every route", async () => {
    for (const outcome of ["ok", "blocked,failed", "httpError&outcome=lowQuality", "unchanged"]) {
      const wanted = urlsOf(await rowsOf(api, job.id)).filter((url) =>
        outcome.split(/\W/).includes(outcomeNamedIn(url)),
      );
      const { rows, headers } = await exportOf(api, job.id, `?outcome=${outcome}`);
      expect([urlsOf(rows), headers.get("x-total-count")]).toEqual([wanted, String(wanted.length)]);

      const items = await api.job(`${job.path}?outcome=${outcome}`).documents();
      expect(items.map(({ metadata }) => metadata.sourceURL).sort()).toEqual(wanted);

      const results = [];
      for (let next = `/v1/jobs/${job.id}?limit=100&outcome=${outcome}`; next; ) {
        const { data, pagination } = (await api.get(next)).body;
        expect(pagination.total).toBe(wanted.length);
        results.push(...data.results);
        next = pagination.next;
      }
      expect(results).toEqual(rows);
    }
  });

  it.each([
    ["%25_off", ["/ok/100%25_Off"]],
    ["_", ["/ok/100%25_Off"]],
    ["httperror/4", ["/httpError/404"]],
    ["' or ''='", []],
  ])("by the text %s takes it literally, in either case", async (search, paths) => {
    expect(urlsOf(await rowsOf(api, job.id, `?search=${encodeURIComponent(search)}`))).toEqual(paths.map(site.url));
  });

  it.each(["outcome=good", "after=x", "search=%00"])("%s is refused on every route", async (query) => {
    for (const path of [job.path, `/v1/jobs/${job.id}`, `/v1/jobs/${job.id}/export`]) {
      const { status, text } = await api.get(`${path}?${query}`);
      expect([status, text]).toEqual([400, expect.stringContaining(query.split("=")[0])]);
    }
  });
});

describe.concurrent("an export", () => {
  it("refuses an option that it does not know", async () => {
    const { status, body } = await api.get(`/v1/jobs/${job.id}/export?format=csv`);
    expect([status, body.error.message]).toEqual([400, expect.stringMatching(/format.*takes outcome/)]);
  });

  it("gives an error its metadata, except to the released command, which would save it as a page", async () => {
    async function failed(headers) {
      const text = await (await fetch(`${cluster.url}/v1/jobs/${job.id}/export`, { headers })).text();
      return linesOf(text).find(({ outcome }) => outcome === "failed");
    }
    expect((await failed({})).metadata.outcome).toBe("failed");
    expect(await failed({ "content-type": "application/json" })).not.toHaveProperty("metadata");
  });

  it("is gzipped as a file or as an encoding, and otherwise not", async () => {
    const plain = await download("", { "accept-encoding": "gzip;q=0" });
    const file = await download("?gzip=true", { "accept-encoding": "gzip" });
    const encoded = await download("", { "accept-encoding": "br, gzip" });
    expect(linesOf(Buffer.from(plain.bytes).toString())).toHaveLength(238);
    expect([file.headers["content-type"], file.headers["content-encoding"]]).toEqual(["application/gzip", undefined]);
    expect(encoded.headers["content-encoding"]).toBe("gzip");
    for (const { bytes } of [file, encoded]) expect(gunzipSync(bytes).equals(plain.bytes)).toBe(true);
    expect(gunzipSync((await download("?gzip=true&outcome=untried")).bytes)).toHaveLength(0);
  });

  it("goes on from where it was cut", async () => {
    const all = await rowsOf(api, job.id);
    expect(await rowsOf(api, job.id, "?skip=150")).toEqual(all.slice(150));
    const { rows, headers } = await exportOf(api, job.id, "?outcome=ok&limit=120");
    const rest = await rowsOf(api, job.id, `?outcome=ok&after=${rows.at(-1).sequence}`);
    expect(urlsOf([...rows, ...rest])).toEqual(okUrls.toSorted());
    expect(headers.has("x-last-sequence")).toBe(false);
  });

  it("gives a poller the page that a retry replaced, and nothing twice", async () => {
    const own = await startSite({ "/a": inTurn(status(404), page("A")), "*": anyPage });
    const polled = await api.startBatch(["/a", "/b", "/c"].map(own.url));
    await polled.result();
    const first = await exportOf(api, polled.id, "?after=-1");
    const after = `?after=${first.headers.get("x-last-sequence")}`;
    expect([first.rows.length, await rowsOf(api, polled.id, after)]).toEqual([3, []]);

    await retry(api, polled.id, ["httpError"]);
    await polled.result();
    expect(await rowsOf(api, polled.id, after)).toMatchObject([{ url: own.url("/a"), outcome: "ok" }]);
    expect((await polled.status(after)).data).toMatchObject([{ metadata: { title: "A" } }]);
  });
});

import { randomBytes } from "node:crypto";
import { afterAll, describe, expect, it } from "vitest";
import { BUCKET_KEYS, BUCKET_SETTINGS, type Manifest } from "../support/bucket.ts";
import { queryFiles } from "../support/duckdb.ts";
import { inTurn, numbered, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { READER_KEYS, startSeaweed } from "./seaweedfs.ts";
import { article, startWith, waitForStatus } from "./support.ts";

const seaweed = await startSeaweed();
afterAll(seaweed.close);
const { api } = await sharedCluster({ ...BUCKET_SETTINGS, LONGLINE_DESTINATION_PART_MEGABYTES: "1" });

const at = (prefix: string) => ({ url: `s3://lake/${prefix}`, endpoint: seaweed.endpoint, ...BUCKET_KEYS });

describe("a server that checks signatures", LONG_TIMEOUT, () => {
  it.each([
    ["parquet", "plain/week=1"],
    ["parquet", "odd/ü 日本 a+b&c=d,e;f:g@h$!'(*)~"],
    ["jsonl", 'odd/100% %20 %2F ?x#y [z] "q"'],
  ] as const)("takes %s under %s, also after a retry", async (format, prefix) => {
    // Text that does not compress, so that parts are large enough to be sent from a temporary file.
    const large = () =>
      article("Large", 6, `<p>${randomBytes(150_000).toString("base64").replaceAll(/[+/]/g, " ")}</p>`);
    const site = await startSite({ "/late": inTurn(status(404), article("Late")), "*": large });
    const urls = [...numbered(8), "/late"].map(site.url);
    const destination = { ...at(prefix), format };
    const job = await startWith(api, urls, { destination });
    await waitForStatus(job, "done");
    await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["httpError"] });
    await waitForStatus(job, "done");

    const files = await seaweed.files(prefix);
    const { parts, outcomes }: Manifest = JSON.parse(String(files.get("_manifest.json")));
    files.delete("_manifest.json");
    expect([...files].map(([name, data]) => [name, data.length])).toEqual(
      parts.map(({ name, bytes }) => [name, bytes]),
    );
    expect(Math.max(...parts.map(({ bytes }) => bytes))).toBeGreaterThan(500_000);
    expect(outcomes).toMatchObject({ httpError: 0 });
    const rows = await queryFiles(files, format, "select url from pages where status_code = 200 order by url");
    expect(rows).toEqual(urls.toSorted().map((url) => ({ url })));

    const again = await api.post("/v2/batch/scrape", { urls, destination });
    expect([again.status, again.body.error]).toEqual([
      409,
      expect.stringContaining("holds another job's _manifest.json"),
    ]);
  });

  it.each([
    [{ secretAccessKey: "wrong" }, "403 SignatureDoesNotMatch"],
    [{ accessKeyId: "UNKNOWN" }, "403 InvalidAccessKeyId"],
    [READER_KEYS, "403 AccessDenied"],
  ])("refuses %o at submission", async (keys, cause) => {
    const site = await startSite({});
    const answer = await api.post("/v2/batch/scrape", {
      urls: [site.url()],
      destination: { ...at("refused"), ...keys },
    });
    expect([answer.status, answer.body.error]).toEqual([400, expect.stringContaining(cause)]);
  });
});

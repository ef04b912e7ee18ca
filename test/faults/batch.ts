import { expect, type TestContext } from "vitest";
import { article, waitForStatus } from "../destinations/support.ts";
import { type Manifest, startBucket } from "../support/bucket.ts";
import { queryBucket } from "../support/duckdb.ts";
import { startReceiver } from "../support/receiver.ts";
import { type Answer, file, gate, startSite, status } from "../support/site.ts";
import { sleep, until } from "../support/wait.ts";
import type { Crawl } from "./crawl.ts";

/** Parts are small and frequent, so that every fault meets one. */
export const BATCH_SETTINGS = { LONGLINE_DESTINATION_PART_MEGABYTES: "0.01", LONGLINE_DESTINATION_PART_SECONDS: "0.5" };

const PAGE_MS = 400;
const BUCKET_MS = 200;
const PAGES_PER_FAULT = 20;

const CHALLENGE = "<title>Just a moment...</title><h1>Checking your browser before accessing the site</h1>";
const ANSWERS = {
  ok: article("A page"),
  blocked: { status: 403, headers: { "cf-mitigated": "challenge" }, body: CHALLENGE },
  httpError: status(404),
  lowQuality: "<title>Nothing</title><main></main>",
  failed: file("image/png", Buffer.from("89504e470d0a1a0a0000", "hex")),
} satisfies Record<string, Answer>;
type Outcome = keyof typeof ANSWERS;
const OUTCOMES = Object.keys(ANSWERS) as Outcome[];

interface Row {
  customId: string;
  url: string;
  outcome: string;
}

const byId = (rows: Row[]) => rows.toSorted((one, other) => (one.customId < other.customId ? -1 : 1));

/** A batch with ids, mixed outcomes and a destination. It is given more URLs again and again, so it ends and reopens. */
export async function startBatch(test: TestContext, { fleet }: Pick<Crawl, "fleet">) {
  const [bucket, receiver, held] = [await startBucket(), await startReceiver(), gate()];
  let isMended = false;
  const site = await startSite({
    "/held": held.hold(ANSWERS.ok),
    async "*"({ path }) {
      await sleep(PAGE_MS);
      const outcome = path.split("/")[1] as Outcome;
      return ANSWERS[isMended && outcome === "httpError" ? "ok" : outcome];
    },
  });
  test.onTestFinished(async () => void (await Promise.all([bucket.close(), receiver.close(), site.close()])));
  bucket.misbehave(() => sleep(BUCKET_MS, undefined));

  let expected: Row[] = [];
  let pages = 0;
  function entry(path: string, customId: string, outcome: string) {
    expected.push({ customId, url: site.url(path), outcome });
    return { url: site.url(path), customId, metadata: { of: customId } };
  }
  /** Every third page has two ids. */
  const moreUrls = () =>
    Array.from({ length: PAGES_PER_FAULT }, () => pages++).flatMap((n) => {
      const outcome = OUTCOMES[n % OUTCOMES.length] as Outcome;
      return (n % 3 === 0 ? ["a", "b"] : ["a"]).map((letter) => entry(`/${outcome}/${n}`, `${n}${letter}`, outcome));
    });

  const options = {
    destination: bucket.destination("storm"),
    webhook: { url: receiver.url(), events: ["completed", "cancelled"] },
  };
  const { id, path } = await fleet.api().start("/v2/batch/scrape", { urls: moreUrls(), ...options });
  const job = () => fleet.api().job(path);

  /** A store may not be back yet, and repeating this adds nothing twice. */
  async function append(urls: unknown[] = moreUrls()): Promise<void> {
    const post = () => fleet.api().post("/v2/batch/scrape", { urls, appendToId: id });
    await until("the batch to take more URLs", async () => (await post()).status === 200);
  }

  /** The API, the parts, the manifest and the final event must all tell of every id once, with its outcome. */
  async function expectWhole(event: "completed" | "cancelled"): Promise<void> {
    const destination = await waitForStatus(job(), "done");
    const counted = [...OUTCOMES, "unchanged", "untried"].map((name) => [
      name,
      expected.filter(({ outcome }) => outcome === name).length,
    ]);
    const outcomes = Object.fromEntries(counted);
    expect(await job().status()).toMatchObject({ status: event, outcomes });

    const { text } = await fleet.api().get(`/v1/jobs/${id}/export?outcome=${Object.keys(outcomes)}`);
    const exported: Row[] = text
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(byId(exported)).toMatchObject(byId(expected));
    const columns = `custom_id as "customId", url, outcome, custom ->> 'of' as of`;
    expect(await queryBucket(bucket, "storm", "parquet", `select ${columns} from pages order by custom_id`)).toEqual(
      byId(expected).map((row) => ({ ...row, of: row.customId })),
    );

    const manifest = bucket.manifest("storm") as Manifest;
    expect(manifest).toMatchObject({ status: event, rows: expected.length, outcomes });
    const files = [...bucket.files("storm")].map(([name, data]) => [name, data.length]);
    expect(files).toEqual([
      ["_manifest.json", expect.any(Number)],
      ...manifest.parts.map(({ name, bytes }) => [name, bytes]),
    ]);

    const isIt = ({ body }: { body: Record<string, unknown> }) =>
      JSON.stringify(body.destination) === JSON.stringify(destination);
    const { body } = await until("the final event", () => receiver.accepted(event).findLast(isIt));
    expect(body).toMatchObject({ manifest: "s3://lake/storm/_manifest.json", outcomes });
  }

  /** Checks the batch. Then it is cancelled and retried, with a courier killed while it rewrites the parts. */
  async function finish(): Promise<void> {
    await job().waitFor(({ status }) => status === "completed", 120_000);
    await expectWhole("completed");

    await append([entry("/held", "held", "untried")]);
    await held.reached;
    await job().cancel();
    await expectWhole("cancelled");

    isMended = true;
    held.release();
    expected = expected.map((row) =>
      ["httpError", "untried"].includes(row.outcome) ? { ...row, outcome: "ok" } : row,
    );
    const written = new Set(bucket.objects.keys());
    const rewriting = Promise.withResolvers<void>();
    bucket.misbehave(({ method, key }) => {
      if (method !== "PUT" || !written.has(key)) return undefined;
      rewriting.resolve();
      return "hang";
    });
    expect((await fleet.api().post(`/v1/jobs/${id}/retry`, { outcomes: ["httpError", "untried"] })).status).toBe(200);
    await rewriting.promise;
    await fleet.stop(fleet.current.courier, "SIGKILL");
    expect(bucket.manifest("storm")).toBeUndefined();
    bucket.misbehave();
    fleet.current.courier = await fleet.start("courier");
    await expectWhole("completed");
  }

  async function bucketOutage(forMs: number): Promise<void> {
    await bucket.down();
    await sleep(forMs);
    await bucket.up();
  }

  return { append, bucketOutage, finish };
}

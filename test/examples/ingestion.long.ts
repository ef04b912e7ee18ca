import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CHALLENGE, linesOf, SHORT } from "../cli/support.ts";
import { BUCKET_KEYS, BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { queryBucket } from "../support/duckdb.ts";
import { closeSites, page, type Route, startSite, status } from "../support/site.ts";
import { blocksOf, openTerminal } from "./guide.ts";

const rowsIn = (text: string) => linesOf(text).flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));

it("every command of the ingestion guide does what it says", { timeout: 600_000 }, async (test) => {
  const routes: Record<string, Route> = {
    ...{ "/alpha": page("Alpha"), "/beta": CHALLENGE, "/gamma": page("Gamma") },
    ...{ "/delta": page("Delta"), "/short": SHORT, "/docs/": page("Docs", ["/docs/a", "/docs/b"]) },
    ...{ "/docs/a": page("A"), "/docs/b": page("B") },
  };
  const [site, s3] = await Promise.all([startSite(routes), startBucket()]);
  test.onTestFinished(closeSites);
  test.onTestFinished(s3.close);
  const { folder, type } = openTerminal({
    ...{ ...BUCKET_SETTINGS, LONGLINE_DOMAIN_RPS: "0", AWS_REGION: "us-east-1", AWS_SESSION_TOKEN: "" },
    ...{ AWS_ACCESS_KEY_ID: BUCKET_KEYS.accessKeyId, AWS_SECRET_ACCESS_KEY: BUCKET_KEYS.secretAccessKey },
    ...{ AWS_ENDPOINT_URL: s3.endpoint, AWS_ENDPOINT_URL_S3: "" },
  });
  const [up, csv, check, run, joinRows, retry, load, weekly, forget, crawl, bucket, ...unrun] = blocksOf(
    "docs/ingestion.md",
    site.origin,
  );
  expect(unrun).toEqual([]);
  /** Runs a block, which must end with `code`. */
  async function enter(script: string, code = 0, env = {}) {
    const ended = await type(script, env).ended;
    expect(ended.code, `${script}\n${ended.stderr}`).toBe(code);
    return { ...ended, rows: rowsIn(ended.stdout) };
  }
  const titles = async () =>
    (await enter('duckdb shops.duckdb -c "select title from current_pages order by id"')).rows.map(
      ({ title }) => title,
    );

  await type(up).url();
  const list = join(folder, "shops.csv");
  const [gamma, delta, short] = ["gamma", "delta", "short"].map(
    (name, n) => `005${n},${name},${site.url(`/${name}`)}\n`,
  );
  writeFileSync(list, csv + gamma + delta + short);
  expect((await enter(check)).rows[0]).toEqual({ url: site.url("/alpha"), customId: "0041" });

  const [id] = /[\da-f-]{36}/.exec((await enter(run, 3)).stdout);
  expect((await enter(joinRows, 0, { id })).rows.map(({ shop, outcome }) => `${shop} ${outcome}`)).toEqual([
    ...["Alpha ok", "Beta blocked", "gamma ok", "delta ok", "short lowQuality"],
  ]);
  routes["/beta"] = page("Beta");
  await enter(retry, 0, { id });
  expect((await enter(load, 0, { id })).rows).toContainEqual({ id: "0042", title: "Beta" });
  expect(await titles()).toEqual(["Alpha", "Beta", "Gamma", "Delta", "Hours"]);

  // A week later, one page has changed, one is blocked, one is missing, and one has left the list.
  Object.assign(routes, { "/alpha": page("Alpha 2"), "/beta": CHALLENGE, "/gamma": status(404) });
  writeFileSync(list, csv + gamma + short);
  await enter(weekly);
  expect(await titles()).toEqual(["Alpha 2", "Beta", "Hours"]);

  // Then both are back as they were, and the list has a row that is no URL.
  routes["/gamma"] = page("Gamma");
  appendFileSync(list, `${delta}0099,Soon,to be announced\n`);
  expect((await enter(weekly)).rows).toContainEqual({ outcome: "unchanged", urls: 2 });
  expect(await titles()).toEqual(["Alpha 2", "Beta", "Gamma", "Delta", "Hours"]);

  // A run that cannot be loaded loses no change.
  routes["/alpha"] = page("Alpha 3");
  expect((await enter(weekly, 1, { LAKE: "elsewhere" })).stderr).toContain("Deleted the series shops");
  await enter(weekly);
  expect(await titles()).toContain("Alpha 3");
  await enter(forget);

  await enter(crawl);
  routes["/docs/"] = page("Docs", ["/docs/a"]);
  expect(linesOf((await enter(crawl)).stdout).at(-1)).toBe(site.url("/docs/b"));

  writeFileSync(list, csv);
  const [, prefix] = /^s3:\/\/lake\/(shops\/[\da-f-]{36})\/_manifest.json\n$/.exec((await enter(bucket, 3)).stdout);
  expect(await queryBucket(s3, prefix, "parquet", "select custom_id, outcome from pages order by 1")).toEqual([
    { custom_id: "0041", outcome: "ok" },
    { custom_id: "0042", outcome: "blocked" },
  ]);
});

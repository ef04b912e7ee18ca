// One batch of a million small pages over 10,000 domains, and how the cluster answers meanwhile. It runs twice, each
// time on a new cluster: plainly, and then with a destination of Parquet on a local S3 server.
// Usage: npm run bench:scale [-- PAGES]
import { BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { queryBucket } from "../support/duckdb.ts";
import { sleep } from "../support/wait.ts";
import { HARDWARE, round, sum } from "./meter.ts";
import { runLargeBatch } from "./scale-run.ts";
import { startSmallSites } from "./small-sites.ts";

const pages = Number(process.argv[2] ?? 1_000_000);
if (!Number.isInteger(pages / 100) || pages < 1_000) throw new Error("PAGES must be a multiple of 100, from 1,000 up.");
const LEAST_RATIO = 0.8;

using web = await startSmallSites(Math.min(10_000, pages / 100));
using other = await startSmallSites(1);
const sites = { pages, web, other };
console.log(`${HARDWARE}; a gateway, a courier and one fetcher`);

console.log("\nWithout a destination");
const plain = await runLargeBatch(sites);

console.log("\nWith a destination of Parquet");
const bucket = await startBucket();
const written = await runLargeBatch(sites, {
  settings: BUCKET_SETTINGS,
  options: { destination: bucket.destination("scale") },
  async awaitEnd() {
    while (!bucket.manifest("scale")) await sleep(20);
    // The run goes on to add URLs, which would change the files.
    await bucket.down();
  },
});

const counts =
  "select count(*)::int as rows, count(distinct url)::int as urls, count(markdown)::int as texts from pages";
const [found = {}] = await queryBucket(bucket, "scale", "parquet", counts);
const sizes = bucket.manifest("scale")?.parts.map(({ bytes }) => bytes) ?? [];
console.log(
  `\nDuckDB finds ${JSON.stringify(found)} in ${sizes.length} parts, of ${Math.round(sum(sizes) / pages)} bytes a row`,
);

const ratio = written["pages/s"] / plain["pages/s"];
console.table({ plain, "to Parquet": written });
console.log(`To the manifest, Parquet runs at ${round(ratio * 100, 1)}% of the plain rate`);
if (ratio < LEAST_RATIO || Object.values(found).some((count) => count !== pages)) process.exitCode = 1;

// Crawls two real manuals through `longline up`, and compares the results with an independent walk of their links.
// Usage: npm run test:manuals [-- DOC_FOLDER]
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Api, createApi, pathOf } from "../support/api.ts";
import { findManual, MANUAL_NAMES, serveFolder } from "../support/manuals.ts";
import { spawnLongline } from "../support/process.ts";
import { closeSites } from "../support/site.ts";
import { pageName, walkLinks } from "./walk-links.ts";

const CRAWL_TIMEOUT_MS = 15 * 60_000;

function repeated(names: string[]): string[] {
  return [...Map.groupBy(names, (name) => name)].filter(([, group]) => group.length > 1).map(([name]) => name);
}

/** Prints one manual's result, and says whether it is right. */
async function check(api: Api, name: string, folder: string): Promise<boolean> {
  const { pages, others } = walkLinks(folder);
  const site = await serveFolder(folder);
  const startMs = Date.now();
  const job = await api.startCrawl(site.url());
  await job.waitFor(({ status }) => status !== "scraping", CRAWL_TIMEOUT_MS);
  const seconds = (Date.now() - startMs) / 1_000;
  const { status, documents, errors, paths } = await job.result();

  const stored = paths.map(pageName);
  const fetched = site.pagePaths().map(pageName);
  const faults = Object.entries({
    "job status": status === "completed" ? [] : [status],
    "not stored": [...pages.difference(new Set(stored))],
    "stored twice": repeated(stored),
    "fetched twice": repeated(fetched),
    "fetched but never linked": fetched.filter((path) => !pages.has(path) && !others.has(path)),
    "without Markdown": documents
      .filter(({ markdown }) => !markdown?.trim())
      .map(({ metadata }) => pathOf(metadata.url)),
  }).filter(([, found]) => found.length > 0);

  const storedPages = pages.intersection(new Set(stored)).size;
  console.log(`${name}: ${storedPages} of ${pages.size} reachable pages in ${seconds.toFixed(1)} s`);
  for (const { metadata } of documents.filter(({ metadata }) => others.has(pathOf(metadata.url)))) {
    console.log(`  also stored: ${pathOf(metadata.url)} (${metadata.statusCode})`);
  }
  for (const { url, error } of errors) console.log(`  listed as an error: ${pathOf(url)}: ${error}`);
  for (const [fault, found] of faults)
    console.log(`  WRONG, ${fault} (${found.length}): ${found.slice(0, 10).join(" ")}`);
  return faults.length === 0;
}

const manuals = await Promise.all(
  MANUAL_NAMES.map(async (name) => ({ name, folder: await findManual(name, process.argv[2]) })),
);
const dataDir = await mkdtemp(join(tmpdir(), "longline-manuals-"));
const longline = spawnLongline(["up"], {
  PORT: "0",
  LONGLINE_DATA_DIR: dataDir,
  LONGLINE_ALLOW_NETWORKS: "127.0.0.0/8",
  LONGLINE_DOMAIN_RPS: "0",
  LONGLINE_LOG_LEVEL: "warn",
});
try {
  const [url] = await longline.waitForOutput(/http:\/\/127\.0\.0\.1:\d+/);
  for (const { name, folder } of manuals) {
    if (!(await check(createApi(url), name, folder))) process.exitCode = 1;
  }
  if (process.exitCode) console.log(`\nlongline up wrote:\n${longline.output()}`);
} finally {
  await longline.kill("SIGTERM");
  await closeSites();
  await rm(dataDir, { recursive: true, force: true });
}

// Renders a small script-rendered app through `longline up`, and then with a plain Playwright loop.
// Usage: npm run bench:render [count]
import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { findChromium } from "../../apps/renderer/src/chromium/index.ts";
import { createApi } from "../support/api.ts";
import { spawnLongline } from "../support/process.ts";
import { numbered } from "../support/site.ts";
import { sleep } from "../support/wait.ts";
import { startApp, textOf } from "./render-app.ts";
import { createMeter } from "./render-meter.ts";

const CONCURRENCY = 4;
const SAMPLES = 10;
const POLL_MS = 250;
const TARGET_RATIO = 2;

/** `render` gives the text of each URL that it could read. */
interface Contender {
  render(urls: string[]): Promise<Map<string, string | undefined>>;
  stop(): Promise<void>;
}

const count = Number(process.argv[2] ?? 1_000);
if (!Number.isInteger(count) || count < 1 || process.platform !== "linux") {
  console.error("Usage, on Linux: npm run bench:render [count], where count is a whole number from 1.");
  process.exit(2);
}
const browserPath = process.env.LONGLINE_BROWSER_PATH;
const chromium = await findChromium({ browserPath });

async function startLongline(): Promise<Contender> {
  const dataDir = await mkdtemp(join(tmpdir(), "longline-bench-"));
  const longline = spawnLongline(["up"], {
    PORT: "0",
    LONGLINE_DATA_DIR: dataDir,
    LONGLINE_ALLOW_NETWORKS: "127.0.0.0/8",
    LONGLINE_DOMAIN_RPS: "0",
    LONGLINE_DOMAIN_CONCURRENCY: String(CONCURRENCY),
    LONGLINE_RENDERER_CONCURRENCY: String(CONCURRENCY),
    LONGLINE_LOG_LEVEL: "warn",
    ...(browserPath && { LONGLINE_BROWSER_PATH: browserPath }),
  });
  return {
    async render(urls) {
      const [gatewayUrl] = await longline.waitForOutput(/http:\/\/127\.0\.0\.1:\d+/);
      const job = await createApi(gatewayUrl).startBatch(urls, { renderJs: true });
      while ((await job.status("?limit=1")).status === "scraping") await sleep(POLL_MS);
      const { documents, errors } = await job.result();
      for (const { url, error } of errors.slice(0, 5)) console.error(`${url}: ${error}`);
      return new Map(documents.map(({ metadata, markdown }) => [metadata.sourceURL, markdown]));
    },
    async stop() {
      await longline.kill("SIGTERM");
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}

async function startPlainLoop(): Promise<Contender> {
  const { browser, kill } = await chromium.launch({ args: [] });
  console.log(`Chromium ${browser.version()}`);
  return {
    async render(urls) {
      const texts = new Map<string, string>();
      const waiting = urls.values();
      async function loop(): Promise<void> {
        for (const url of waiting) {
          const context = await browser.newContext();
          const page = await context.newPage();
          await page.goto(url, { waitUntil: "networkidle" });
          texts.set(url, await page.content());
          await context.close();
        }
      }
      await Promise.all(Array.from({ length: CONCURRENCY }, loop));
      return texts;
    },
    stop: kill,
  };
}

/** Prints one contender's figures, and gives its pages per second. */
async function run(name: string, start: () => Promise<Contender>): Promise<number> {
  console.log(`\n${name}`);
  const measure = createMeter();
  const samples: Promise<object>[] = [];
  let pages = 0;
  let startMs: number | undefined;
  const secondsSoFar = () => (performance.now() - (startMs ?? 0)) / 1_000;
  const app = await startApp(() => {
    if (startMs === undefined || ++pages % Math.ceil(count / SAMPLES) !== 0) return;
    const progress = { pages, seconds: Number(secondsSoFar().toFixed(1)) };
    samples.push(measure().then((sample) => ({ ...progress, ...sample })));
  });

  const urls = numbered(count, "/lots/").map(app.url);
  const contender = await start();
  let rate: number;
  try {
    // Neither side is timed while its browser starts.
    await contender.render(numbered(CONCURRENCY, "/warm-up/").map(app.url));
    startMs = performance.now();
    const texts = await contender.render(urls);
    rate = count / secondsSoFar();
    const right = urls.filter((url) => texts.get(url)?.includes(textOf(url))).length;
    console.table(await Promise.all(samples));
    console.log(`${rate.toFixed(2)} pages/s; ${right} of ${count} pages have their rendered text`);
    if (right < count) process.exitCode = 1;
  } finally {
    await contender.stop();
    await app.close();
  }

  const left = await measure();
  console.log(`After it stopped: ${left["browser processes"]} browser processes, ${left.zombies} zombies`);
  if (left["browser processes"] + left.zombies > 0) process.exitCode = 1;
  return rate;
}

console.log(`${count} pages, ${CONCURRENCY} at a time, on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
console.log(
  'Memory is PSS. "other" is Longline with its Postgres and Redis; the plain loop\'s own Node is not counted.',
);
const longlineRate = await run("Longline, from posting a batch to reading its Markdown", startLongline);
const plainRate = await run("Plain Playwright: a new context for each page, networkidle", startPlainLoop);
const ratio = longlineRate / plainRate;
console.log(`\nLongline renders ${ratio.toFixed(2)} times as many pages a second. The target is ${TARGET_RATIO}.`);
if (ratio < TARGET_RATIO) process.exitCode = 1;

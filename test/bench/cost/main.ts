// What a page costs Longline, Crawlee with Turndown, and a bare fetch, on two real manuals.
// Usage: npm run bench [-- --docs DOC_FOLDER] [--only longline|crawlee|floor] [--manual NAME]
import { fork } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { walkLinks } from "../../manuals/walk-links.ts";
import { findManual, MANUAL_NAMES } from "../../support/manuals.ts";
import { HARDWARE, measure, round, sum } from "../meter.ts";
import { CONCURRENCY, type Contender, installRivals, startLongline, startRival } from "./contenders.ts";

const CONTENDERS: Record<string, () => Promise<Contender>> = {
  longline: startLongline,
  crawlee: () => startRival("crawlee"),
  floor: () => startRival("floor"),
};
const text = { type: "string" } as const;
const { docs, only, manual } = parseArgs({ options: { docs: text, only: text, manual: text } }).values;
let passes = 0;

async function pass(contender: Contender, origin: string, paths: string[], kind: "batch" | "crawl") {
  const base = `${origin}/pass-${passes++}`;
  const urls = paths.map((path) => base + path);
  const order = { start: `${base}/index.html`, ...(kind === "batch" && { urls }) };
  const { result, seconds, cpuMs, peakMebibytes } = await measure(contender.pid, () => contender.run(order));
  const missing = new Set(urls).difference(new Set(await result())).size;
  if (missing > 0) process.exitCode = 1;
  const perPage = (ms: number) => round(ms / urls.length);
  return {
    "pages/s": Math.round(urls.length / seconds),
    "CPU ms a page": perPage(sum(Object.values(cpuMs))),
    Node: perPage(cpuMs.longline),
    Postgres: perPage(cpuMs.postgres),
    Redis: perPage(cpuMs.redis),
    "peak MiB": peakMebibytes,
    missing,
  };
}

async function compareOn(name: string, folder: string): Promise<void> {
  const paths = [...walkLinks(folder).pages].map((path) => path.replace(/\/$/, "/index.html"));
  const site = fork(new URL("./site.ts", import.meta.url), [folder]);
  const origin = `http://127.0.0.1:${(await once(site, "message"))[0]}`;
  const rows: Record<string, Awaited<ReturnType<typeof pass>>> = {};

  for (const [who, start] of Object.entries(CONTENDERS).filter(([who]) => who === (only ?? who))) {
    const contender = await start();
    try {
      // Each process's first pass pays for loading and compiling its code, and is shown apart.
      rows[`${who}, first batch`] = await pass(contender, origin, paths, "batch");
      rows[`${who}, batch`] = await pass(contender, origin, paths, "batch");
      if (who !== "floor") rows[`${who}, crawl`] = await pass(contender, origin, paths, "crawl");
    } finally {
      await contender.stop();
    }
  }
  site.disconnect();

  console.log(`\n${name}: ${paths.length} pages`);
  console.table(rows);
  for (const kind of only ? [] : ["first batch", "batch", "crawl"]) {
    const [theirs = 0, ours = 0] = ["crawlee", "longline"].map((who) => rows[`${who}, ${kind}`]?.["CPU ms a page"]);
    console.log(`${kind}: Crawlee takes ${round(theirs / ours, 1)} times Longline's CPU`);
  }
}

if (only !== "longline") installRivals();
console.log(`${HARDWARE}; ${CONCURRENCY} requests at a time. The site's and this script's own CPU are not counted.`);
for (const name of MANUAL_NAMES.filter((name) => name.includes(manual ?? ""))) {
  await compareOn(name, await findManual(name, docs));
}

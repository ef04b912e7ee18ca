// A batch over many HTTPS hosts with one page each, beside Crawlee with Turndown, and with slow and silent names.
// Then a second table: how one job fares while others crowd the cluster.
// Usage: npm run bench:web [-- --table crowded [SITUATION ...]]
//   npm run bench:web [-- --table hosts] [--only longline|crawlee] [--row 1|2|3] [--hosts COUNT] [--pages FOLDER]
//   [--node-options="--cpu-prof --cpu-prof-dir=FOLDER"]
import { parseArgs } from "node:util";
import { installRivals } from "../cost/contenders.ts";
import { cpuMsOf, HARDWARE, round, sum } from "../meter.ts";
import { type Contender, startCrawlee, startLongline } from "./contenders.ts";
import { printCrowdedTable } from "./crowded.ts";
import { type Sites, startSites } from "./sites.ts";
import { threadCpuMsOf } from "./threads.ts";

const LATENCY_MS = 150;
// The defaults of nginx and of Apache. Crawlee holds on to a page while its connection is open, which costs it collections.
const IDLE_MS = { long: 75_000, short: 5_000 };

interface Row {
  name: string;
  delayMs: number;
  silentEvery: number;
  idleMs: number;
}

const USUAL = { delayMs: 0, silentEvery: 0, idleMs: IDLE_MS.long };
const ROWS = [
  { ...USUAL, name: "names resolve at once" },
  { ...USUAL, name: "each look-up takes 60 ms", delayMs: 60 },
  { ...USUAL, name: "also, 2% never answer", delayMs: 60, silentEvery: 50 },
] as const;
const CRAWLEE_ROWS: Row[] = [
  { ...USUAL, name: "Crawlee, sites close idle connections after 75 s" },
  { ...USUAL, name: "Crawlee, sites close them after 5 s", idleMs: IDLE_MS.short },
];

type Figures = Awaited<ReturnType<typeof measureRow>>;

const text = { type: "string" } as const;
const { values: args, positionals: situations } = parseArgs({
  allowPositionals: true,
  options: {
    table: text,
    only: text,
    row: text,
    hosts: { ...text, default: "2000" },
    pages: text,
    "node-options": text,
  },
});
const hosts = Number(args.hosts);
const warmUpHosts = hosts;
const rows = ROWS.filter((_, index) => !args.row || args.row === String(index + 1));
if (!Number.isInteger(hosts) || hosts < 1) throw new Error("--hosts must be a whole number above 0.");
if (args.table && !["hosts", "crowded"].includes(args.table)) throw new Error("--table must be hosts or crowded.");
if (rows.length === 0) throw new Error("--row must be 1, 2 or 3.");
if (args.only && !["longline", "crawlee"].includes(args.only)) throw new Error("--only must be longline or crawlee.");

/** Has the contender load and compile its code on other hosts, and show that it checks certificates. */
async function warmUp(contender: Contender, sites: Sites): Promise<void> {
  await sites.setConditions({ delayMs: 0, idleMs: IDLE_MS.short, silent: [] });
  const urls = [sites.untrustedUrl, ...sites.urls.slice(hosts)];
  const done = await (await contender.run(urls, urls.length))();
  if (done.includes(sites.untrustedUrl)) throw new Error("A certificate for another name was accepted.");
}

async function cpuNow({ pid }: Contender, sites: Sites) {
  return { ...(await cpuMsOf(pid)), ...threadCpuMsOf(pid), sites: (await cpuMsOf(sites.pid)).longline };
}

async function measureRow(contender: Contender, sites: Sites, { delayMs, silentEvery, idleMs }: Row) {
  const urls = sites.urls.slice(0, hosts);
  const silent = new Set(urls.filter((_, index) => silentEvery > 0 && index % silentEvery === 0));
  const healthy = new Set(urls).difference(silent);
  await sites.setConditions({ delayMs, idleMs, silent: [...silent].map((url) => new URL(url).hostname) });

  const before = await cpuNow(contender, sites);
  const startedAt = performance.now();
  const readBack = await contender.run(urls, healthy.size);
  const seconds = (performance.now() - startedAt) / 1_000;
  const after = await cpuNow(contender, sites);

  const missing = healthy.difference(new Set(await readBack())).size;
  if (missing > 0) process.exitCode = 1;
  const perPage = (...parts: (keyof typeof after)[]) =>
    round(sum(parts.map((part) => after[part] - before[part])) / healthy.size);
  return {
    "pages/s": round(healthy.size / seconds, 1),
    "CPU ms a page": perPage("longline", "postgres", "redis"),
    Node: perPage("longline"),
    "(main": perPage("main"),
    workers: perPage("workers"),
    "helpers)": perPage("helpers"),
    Postgres: perPage("postgres"),
    Redis: perPage("redis"),
    "sites, not counted": perPage("sites"),
    missing,
  };
}

/** Each row has a contender of its own, so that none is warmer than another or remembers a host. */
async function runRow(contender: Contender, sites: Sites, row: Row): Promise<Figures> {
  try {
    await warmUp(contender, sites);
    return await measureRow(contender, sites, row);
  } finally {
    await contender.stop();
  }
}

async function printOpenWebTable(): Promise<void> {
  const withCrawlee = args.only === "crawlee" || (!args.only && rows.includes(ROWS[0]));
  if (withCrawlee) installRivals();
  console.log(`${HARDWARE}; ${hosts} HTTPS hosts with one page each, ${LATENCY_MS} ms of latency, default limits.`);
  await using sites = await startSites({ count: hosts + warmUpHosts, latencyMs: LATENCY_MS, pagesFolder: args.pages });

  const table: Record<string, Figures> = {};
  for (const row of args.only === "crawlee" ? [] : rows) {
    table[row.name] = await runRow(await startLongline(sites, args["node-options"]), sites, row);
  }
  for (const row of withCrawlee ? CRAWLEE_ROWS : [])
    table[row.name] = await runRow(await startCrawlee(sites), sites, row);
  console.table(table);

  const first = table[ROWS[0].name];
  if (!first) return;
  for (const { name } of CRAWLEE_ROWS) {
    const cpuMs = table[name]?.["CPU ms a page"];
    if (cpuMs) console.log(`${name}: ${round(cpuMs / first["CPU ms a page"], 1)} times Longline's CPU`);
  }
  for (const { name } of ROWS.slice(1)) {
    const rate = table[name]?.["pages/s"];
    if (rate) console.log(`${name}: ${Math.round((100 * rate) / first["pages/s"])}% of the first row's rate`);
  }
}

if (args.table !== "crowded") await printOpenWebTable();
if (args.table === "crowded" || !(args.table || args.only || args.row)) await printCrowdedTable(situations);

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { sleep } from "../support/wait.ts";
import { startSmallSites } from "./small-sites.ts";
import { ended, startRoles } from "./stack.ts";

const ANSWER_MS = 200;
const SLOW_ANSWER_MS = 5_000;
// What the default of 16 connections could carry if every one were always busy.
const CONNECTIONS = 16;

const ROWS = [
  { name: "one page an event", pages: 1_600, batchSize: 1, slowEvery: Infinity },
  { name: "and one answer in 100 takes 5 s", pages: 2_400, batchSize: 1, slowEvery: 100 },
  { name: "batchSize 100", pages: 40_000, batchSize: 100, slowEvery: Infinity },
  // The row above is limited by fetching. This one shows what delivery alone can do.
  { name: "batchSize 100, after the job", pages: 20_000, batchSize: 100, slowEvery: Infinity, waitsForJob: true },
];

async function startReceiver(slowEvery: number, mayStart: Promise<void>) {
  const seen = { events: 0, pages: 0, firstAt: 0, lastAt: 0 };
  const completed = Promise.withResolvers<void>();
  const server = createServer(async (request, response) => {
    const { type, data } = JSON.parse(await text(request)) as { type: string; data: unknown[] };
    if (type.endsWith(".started")) await mayStart;
    if (type.endsWith(".page")) {
      seen.firstAt ||= performance.now();
      seen.lastAt = performance.now();
      seen.pages += data.length;
      seen.events++;
    }
    await sleep(type.endsWith(".page") && seen.events % slowEvery === 0 ? SLOW_ANSWER_MS : ANSWER_MS);
    response.end();
    if (type.endsWith(".completed")) completed.resolve();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    seen,
    completed: completed.promise,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

using sites = await startSmallSites(100);
await using cluster = await startRoles(1, {
  LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8",
  LONGLINE_WEBHOOK_TIMEOUT_SECONDS: "60",
});
await ended(await cluster.api.startBatch(sites.urls(3_000)));

const table: Record<string, object> = {};
for (const { name, pages, batchSize, slowEvery, waitsForJob } of ROWS) {
  const stored = Promise.withResolvers<void>();
  using receiver = await startReceiver(slowEvery, waitsForJob ? stored.promise : Promise.resolve());
  const job = await cluster.api.startBatch(sites.urls(pages), { webhook: { url: receiver.url, batchSize } });
  await ended(job);
  stored.resolve();
  const storedAt = performance.now();
  await receiver.completed;

  const { seen } = receiver;
  if (seen.pages !== pages) throw new Error(`${name}: the receiver got ${seen.pages} of ${pages} pages.`);
  const seconds = (seen.lastAt - seen.firstAt) / 1_000;
  const meanAnswerMs = ANSWER_MS + (SLOW_ANSWER_MS - ANSWER_MS) / slowEvery;
  table[name] = {
    "pages/s": Math.round(pages / seconds),
    "events/s": Math.round(seen.events / seconds),
    "most events/s possible": Math.round((CONNECTIONS * 1_000) / meanAnswerMs),
    "last page, s after it was stored": Number((Math.max(0, seen.lastAt - storedAt) / 1_000).toFixed(1)),
  };
}
console.log(`A receiver that answers after ${ANSWER_MS} ms.`);
console.table(table);

import { randomUUID } from "node:crypto";
import { LonglineError } from "@longline/core";
import { type Extraction, mayBeDocument } from "@longline/extract";
import { type Outcome, packDocument, type Verdict } from "@longline/store";
import type { Assets } from "../assets.ts";
import type { Converter } from "../convert/converter.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { attachmentsOf } from "./attachments.ts";
import type { Discoverer } from "./discover.ts";
import { documentOf } from "./document.ts";
import { type HandOver, NO_RENDERER } from "./hand-over.ts";
import type { Response } from "./load.ts";
import type { Site } from "./site.ts";
import type { Visit, Visited } from "./visit.ts";

interface Deps {
  runtime: Runtime;
  converter: Converter;
  discoverer: Discoverer;
  handOver: HandOver;
  assets: Assets;
}

interface Reading {
  visit: Visit;
  response: Response;
  site: Site | null;
  startedAt: number;
}

/** Makes an outcome of a page's final answer: its document or its place in a map, and its links. */
export async function readPage(deps: Deps, reading: Reading): Promise<Visited> {
  const { visit, response, site } = reading;
  const { page } = visit;
  const extraction = await extractFrom(deps, reading);
  const another = await anotherWay(deps, reading, extraction);
  if (another)
    return { outcome: { page, verdict: { kind: "again", delayMs: 0, failed: false, ...another } }, laneWaitMs: 0 };

  const outcome: Outcome = { page, verdict: await verdictOf(deps, reading, extraction) };
  if (!site) return { outcome, laneWaitMs: 0 };

  const destination = site.addressOf(response.url);
  if (outcome.verdict.kind !== "skipped" && destination.key !== page.key) outcome.destination = destination;
  const { found, remember } = await deps.discoverer.links(site, extraction.discovered, page.depth + 1);
  return { outcome: { ...outcome, found }, laneWaitMs: 0, onStored: remember };
}

/** A block is tried once more through the stealth pool, and an app shell in a browser. Adds to the warnings. */
async function anotherWay({ handOver }: Deps, { visit, response }: Reading, extraction: Extraction) {
  if (extraction.quality === "blocked" && visit.egress?.canEscalate) return { escalate: true };
  const browser = await handOver.review(visit, extraction.quality);
  if (browser === "due") return { engine: "browser" } as const;

  if (browser === "impossible") extraction.warnings.push(NO_RENDERER);
  extraction.warnings.push(...(response.warnings ?? []), visit.egress?.warning ?? "");
  return undefined;
}

function followsLinks({ visit: { page }, response, site }: Reading): boolean {
  if (!site || response.status >= 400 || site.crawl.sitemap === "only") return false;
  if (page.depth >= (site.crawl.maxHops ?? Infinity)) return false;
  return page.role === "start" || site.judge(response.url) === "inside";
}

async function extractFrom({ runtime, converter }: Deps, reading: Reading): Promise<Extraction> {
  const { visit, response } = reading;
  const { body: bytes, status, headers } = response;
  const wasRendered = response.rendered !== undefined;
  const contentType = wasRendered ? "text/html; charset=utf-8" : headers["content-type"];
  const source = { bytes, url: response.url.href, contentType, status, headers, wasRendered };
  const writer = runtime.settings.markdownWriter;
  const options = { ...visit.job.spec.scrape, writer, discover: followsLinks(reading) };
  const convertNothing = () => converter.convert({ ...source, bytes: new Uint8Array() }, options);
  // A map needs only the URL of a PDF or a Word file.
  if (visit.job.kind === "map" && mayBeDocument(bytes)) return convertNothing();

  const stopClock = runtime.metrics.stages.startTimer({ stage: "convert" });
  try {
    return await converter.convert(source, options, { urgent: visit.job.kind === "scrape", signal: visit.signal });
  } catch (error) {
    // For an error page the status is the news, and a map needs only the URL.
    const canDoWithout = response.status >= 400 || visit.job.kind === "map";
    if (!canDoWithout || !(error instanceof LonglineError) || error.transient) throw error;
    return convertNothing();
  } finally {
    stopClock();
  }
}

async function verdictOf(deps: Deps, reading: Reading, extraction: Extraction): Promise<Verdict> {
  const { visit, response, site, startedAt } = reading;
  const { job, page } = visit;
  const readForLinksOnly = page.role === "start" && site?.judge(response.url) === "outside";
  if (job.kind === "map") {
    const gone = response.status === 404 || response.status === 410;
    if (gone || readForLinksOnly || site?.crawl.sitemap === "only") return { kind: "skipped" };
    const { title, description } = response.status < 400 ? extraction.metadata : {};
    return { kind: "visited", link: { url: response.url.href, title, description } };
  }
  // A start page that answers with an error is kept, since it explains why the crawl found so little.
  if (readForLinksOnly && response.status < 400) return { kind: "skipped" };
  const document = documentOf(extraction, {
    scrapeId: job.kind === "scrape" ? job.id : randomUUID(),
    sourceURL: page.url,
    url: response.url.href,
    statusCode: response.status,
    contentType: response.headers["content-type"] ?? "",
    elapsedMs: performance.now() - startedAt,
    renderedWith: response.rendered ? "playwright" : "http",
    proxyUsed: visit.egress?.pool,
    proxyEscalated: page.escalated,
  });
  const { fields, assets } = await attachmentsOf(deps.assets, response, job.spec.scrape);
  return { kind: "document", document: await packDocument({ ...document, ...fields }), assets };
}

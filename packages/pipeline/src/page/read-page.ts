import { randomUUID } from "node:crypto";
import { LonglineError } from "@longline/core";
import { type Extraction, mayBeDocument } from "@longline/extract";
import { type Outcome, packDocument, type Verdict } from "@longline/store";
import type { Converter } from "../convert/converter.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Discoverer } from "./discover.ts";
import { documentOf } from "./document.ts";
import type { Response } from "./load.ts";
import type { Site } from "./site.ts";
import type { Visit, Visited } from "./visit.ts";

interface Deps {
  runtime: Runtime;
  converter: Converter;
  discoverer: Discoverer;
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
  const outcome: Outcome = { page, verdict: await verdictOf(reading, extraction) };
  if (!site) return { outcome, laneWaitMs: 0 };

  const destination = site.addressOf(response.url);
  if (outcome.verdict.kind !== "skipped" && destination.key !== page.key) outcome.destination = destination;
  const { found, remember } = await deps.discoverer.links(site, extraction.discovered, page.depth + 1);
  return { outcome: { ...outcome, found }, laneWaitMs: 0, onStored: remember };
}

function followsLinks({ visit: { page }, response, site }: Reading): boolean {
  if (!site || response.status >= 400 || site.crawl.sitemap === "only") return false;
  if (page.depth >= (site.crawl.maxHops ?? Infinity)) return false;
  return page.role === "start" || site.judge(response.url) === "inside";
}

async function extractFrom({ runtime, converter }: Deps, reading: Reading): Promise<Extraction> {
  const { visit, response } = reading;
  const { body: bytes, status, headers } = response;
  const source = { bytes, url: response.url.href, contentType: headers["content-type"], status, headers };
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

async function verdictOf({ visit, response, site, startedAt }: Reading, extraction: Extraction): Promise<Verdict> {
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
  });
  return { kind: "document", document: await packDocument(document) };
}

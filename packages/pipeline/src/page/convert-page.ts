import { randomUUID } from "node:crypto";
import { type Conversion, type ConversionOptions, mayBeDocument } from "@longline/convert";
import { isGone, LonglineError } from "@longline/core";
import { type CacheEntry, unpackLinks, type Verdict, type VisitRecord } from "@longline/store";
import type { Assets } from "../runtime/assets.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { BrowserRouting } from "./browser-routing.ts";
import type { Checks } from "./checks/index.ts";
import type { Converter } from "./convert/converter.ts";
import { conversionOptionsOf } from "./convert/options.ts";
import { answerOf } from "./explain-visit.ts";
import { readsLinks } from "./follows-links.ts";
import { addDeclaredLinks, contentTypeOf, formatOf, mayHideList } from "./lists.ts";
import { withheldWarning } from "./request.ts";
import { compare, notModified } from "./series/compare.ts";
import { reachOf, type Site, siteOf } from "./site.ts";
import { type PageSigns, signsOfConversion, signsOfEntry, signsOfUnchanged } from "./traps/signs.ts";
import type { Cached, Response, Visit } from "./types.ts";
import { cachedVerdict, contentHashOfEntry, freshVerdict, hasOwnLinkedFrom, urlOfEntry } from "./verdict.ts";

interface Deps {
  runtime: Runtime;
  converter: Converter;
  browserRouting: BrowserRouting;
  checks: Checks;
  assets: Assets;
}

interface Reading<Loaded = Response | Cached> {
  visit: Visit;
  loaded: Loaded;
  site: Site | null;
}

export type Converted = Pick<VisitRecord, "verdict" | "sightings" | "gap" | "answer"> & {
  links: string[];
  signs?: PageSigns | undefined;
};

/** Turns a page's final answer into its verdict: a document, or a link in a map. Also gives the links to follow. */
export async function convertPage(deps: Deps, reading: Reading): Promise<Converted> {
  const { loaded } = reading;
  return loaded.kind === "cached" ? fromCache({ ...reading, loaded }) : fromResponse(deps, { ...reading, loaded });
}

/** A cached page must be within this job's scope and policy, and bring the links that a crawl needs from it. */
export function isUsable(visit: Visit, entry: CacheEntry): boolean {
  const { job, page, rules } = visit;
  const url = urlOfEntry(page, entry);
  const site = siteOf(job, page.landedUrl ?? url.href);
  if (!rules.allows(url) || (page.role === "page" && site && !site.wants(url) && !reachOf(site, page).wants(url)))
    return false;
  if (entry.facts.frames?.some((href) => !rules.allows(new URL(href)))) return false;
  if (contentHashOfEntry(entry) === undefined) return false;
  // An earlier release kept neither the headers of a page nor what its links say.
  if (site?.crawl.obeyRobotsTags && !entry.facts.tags) return false;
  if (page.role === "start" && hasOwnLinkedFrom(entry)) return false;
  if (page.role === "start" && mayHideList(entry)) return false;
  return entry.links !== null || !readsLinks(visit, site, url);
}

const isReadForLinksOnly = ({ visit, loaded, site }: Reading) =>
  visit.page.role === "start" && site?.judge(loaded.url) === "outside";

const discovers = ({ visit, loaded, site }: Reading<Response>) =>
  loaded.status < 400 && readsLinks(visit, site, loaded.url);

function requestOf({ visit: { job, page, rules, startedAt } }: Reading) {
  return { scrapeId: job.kind === "scrape" ? job.id : randomUUID(), page, rules, startedAt };
}

function fromCache(reading: Reading<Cached>): Converted {
  const { url, key, entry } = reading.loaded;
  return {
    verdict: isReadForLinksOnly(reading) ? { kind: "skipped" } : cachedVerdict(requestOf(reading), key, entry),
    answer: answerOf(entry.facts.statusCode, entry.facts.quality, entry.facts.contentType),
    links: entry.links && readsLinks(reading.visit, reading.site, url) ? unpackLinks(entry.links) : [],
    signs: reading.site ? signsOfEntry(reading.loaded) : undefined,
  };
}

async function fromResponse(deps: Deps, reading: Reading<Response>): Promise<Converted> {
  const { visit, loaded: response } = reading;
  const discover = discovers(reading);
  const isForLinksOnly = isReadForLinksOnly(reading) && response.status < 400;
  if (visit.series && response.confirms) {
    const { links, ...found } = await notModified(visit, visit.series, response, response.confirms);
    return {
      ...(isForLinksOnly ? { verdict: { kind: "skipped" } } : found),
      links: discover ? links : [],
      signs: signsOfUnchanged(response),
    };
  }

  const conversion = await (response.conversion ?? convertResponse(deps, reading));
  const another = await anotherWay(deps, reading, conversion);
  if (another) return { verdict: { kind: "again", delayMs: 0, failed: false, ...another }, links: [] };
  const answer = answerOf(
    response.status,
    conversion.quality,
    response.rendered ? undefined : response.headers["content-type"],
  );
  const signs = reading.site
    ? signsOfConversion(response, conversion, () => convertResponse(deps, reading, { formats: ["markdown"] }))
    : undefined;
  return { answer, signs, ...(await fromConversion(deps, reading, conversion, { discover, isForLinksOnly })) };
}

async function fromConversion(
  deps: Deps,
  reading: Reading<Response>,
  conversion: Conversion,
  { discover, isForLinksOnly }: Record<"discover" | "isForLinksOnly", boolean>,
): Promise<Converted> {
  const { visit, loaded: response } = reading;
  // One of a wall's links may give consent in the caller's name, and a check's may be a trap for robots.
  const links = conversion.quality === "consentWall" || conversion.quality === "blocked" ? [] : conversion.discovered;
  if (visit.job.kind === "map") return { verdict: placeInMap(reading, conversion), links };

  // A start page that sets cookies must be fetched by every crawl. Without its links, a crawl cannot use the entry.
  const keepsLinks = discover && !response.lacksLinks && !(visit.page.role === "start" && response.cookies.length > 0);
  const answer = { response, conversion, hasLinks: discover, keepsLinks, isForLinksOnly };
  const compared = visit.series && (await compare(visit, visit.series, answer));
  // A start page that answers with an error is kept, since it explains why the crawl found so little.
  if (isForLinksOnly) {
    const isNotThePage = conversion.quality !== "ok" && (conversion.quality !== "thin" || links.length === 0);
    return { links, ...compared, verdict: { kind: "skipped", failed: discover && isNotThePage } };
  }
  const fresh = { visit, response, conversion, keepsLinks };
  const verdict = compared?.verdict ?? (await freshVerdict(deps.assets, requestOf(reading), fresh));
  return { links, ...compared, verdict };
}

/**
 * Whether to try again: a block through the stealth proxies, an app shell in a browser. If not, it adds the warnings.
 */
async function anotherWay(
  { browserRouting, checks }: Deps,
  { visit, loaded, site }: Reading<Response>,
  conversion: Conversion,
) {
  const isChecked = (conversion.check ?? visit.checks.stuckAt) !== undefined || conversion.quality === "blocked";
  const escalation = isChecked && (await checks.conclude(visit, loaded, conversion));
  if (escalation) return escalation;
  const detour = await browserRouting.afterConversion({ visit, site, response: loaded, conversion });
  if (detour) return detour;

  conversion.warnings.push(
    ...(loaded.warnings ?? []),
    visit.egress?.warning ?? "",
    withheldWarning(visit, loaded) ?? "",
  );
  return undefined;
}

export async function convertResponse(
  { runtime, converter }: Deps,
  reading: Reading<Response>,
  instead?: Partial<Omit<ConversionOptions, "discover">>,
) {
  const { visit, loaded: response } = reading;
  const { body: bytes, status, headers } = response;
  const wasRendered = response.rendered !== undefined;
  const format = formatOf(response);
  const contentType = contentTypeOf(response, format);
  const source = { bytes, url: response.url.href, contentType, status, headers, wasRendered, frames: response.frames };
  const discover = discovers(reading);
  const usual = conversionOptionsOf(visit.job, runtime.settings, discover);
  const options = instead ? { ...usual, ...instead } : usual;
  const convertNothing = () => converter.convert({ ...source, bytes: new Uint8Array() }, options, visit);
  // A map needs only the URL of a PDF or a Word file.
  if (visit.job.kind === "map" && mayBeDocument(bytes)) return convertNothing();

  const stopClock = runtime.metrics.stages.startTimer({ stage: "convert" });
  try {
    const conversion = await converter.convert(source, options, visit);
    if (format || headers.link) await addDeclaredLinks(conversion, response, { format, discover });
    return conversion;
  } catch (error) {
    // An error page is still reported by its status, and a map needs only the URL.
    const canDoWithout = response.status >= 400 || visit.job.kind === "map";
    if (!canDoWithout || !(error instanceof LonglineError) || error.transient) throw error;
    return convertNothing();
  } finally {
    stopClock();
  }
}

function placeInMap(reading: Reading<Response>, conversion: Conversion): Verdict {
  const { status, url } = reading.loaded;
  if (isGone(status) || isReadForLinksOnly(reading) || reading.site?.crawl.sitemap === "only")
    return { kind: "skipped" };
  const { title, description } = status < 400 ? conversion.metadata : {};
  return { kind: "visited", link: { url: url.href, title, description } };
}

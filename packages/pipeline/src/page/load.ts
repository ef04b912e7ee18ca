import { type LonglineError, MOST_REDIRECTS, parseTargetUrl } from "@longline/core";
import type { HttpClient } from "@longline/net";
import type { Validators } from "@longline/store";
import type { Step, Wait } from "../politeness/pace.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { checkAndPace } from "./check-and-pace.ts";
import type { Checks } from "./checks/index.ts";
import { isFile } from "./file-names.ts";
import { isNamedLikeSitemap } from "./find-sitemaps.ts";
import { checkingFrames, mayRead } from "./frame-rules.ts";
import { loadInBrowser } from "./load-in-browser.ts";
import type { Render } from "./render.ts";
import { renderFetched } from "./render-fetched.ts";
import { requestFor } from "./request.ts";
import type { RobotsFiles } from "./robots.ts";
import { validatorsFor } from "./series/validators.ts";
import { stoppingAtActions } from "./stop-at-actions.ts";
import type { Loaded, Response, Visit } from "./types.ts";
import { urlOfEntry } from "./verdict.ts";

interface Deps {
  runtime: Runtime;
  http: HttpClient;
  robots: RobotsFiles;
  checks: Checks;
  /** Given on a renderer. */
  render: Render | undefined;
}

/** The sitemap protocol's own limit. */
export const SITEMAP_MAX_BYTES = 50 * 2 ** 20;

/** Loads a page. Each redirect is a request like any other: in scope, allowed by robots.txt, and paid with a token. */
export async function load(deps: Deps, visit: Visit, inScope: (url: URL) => boolean): Promise<Loaded> {
  const { runtime, http } = deps;
  const { page, cached } = visit;
  const { settings } = runtime;
  const admit = (url: URL, step?: Step) => checkAndPace(deps, visit, url, step);
  const render = deps.render && stoppingAtActions(checkingFrames(deps.render, admit), visit);
  // A chain that has come through a refresh would lose its cookies if it were put off.
  const firstStep = visit.hop || visit.isSecondLoad ? "unbroken" : "page";

  const loadAnew = () => load(deps, { ...visit, cached: cached && { ...cached, entry: undefined } }, inScope);

  const url = parseTargetUrl(page.movedTo ?? page.url);
  if (visit.hop && !inScope(url)) return { kind: "outOfScope" };
  if (cached?.entry && cached.isFresh) {
    const { key, entry } = cached;
    const landed = urlOfEntry(page, entry);
    if (entry.facts.frames && !(await mayRead(entry.facts.frames, admit))) return loadAnew();
    return (await admit(url)) ?? (await admit(landed)) ?? { kind: "cached", url: landed, key, entry };
  }
  // A browser's request waits for the limits only once it has a tab. Otherwise pages that queued for tabs would burst.
  const wait = await admit(url, render ? undefined : firstStep);
  if (wait) return wait;

  /** A browser follows redirects by itself, so only where they ended can be judged. */
  async function judgeLanding(loaded: Response, asked: URL): Promise<Loaded> {
    // With a pass, a robots.txt that was refused can be read at last.
    if (loaded.url.href === asked.href) return (visit.checks.pass && (await admit(asked))) ?? loaded;
    return inScope(loaded.url) ? ((await admit(loaded.url)) ?? loaded) : { kind: "outOfScope" };
  }

  let warnings: string[] = [];
  let refusal: LonglineError | undefined;
  if (render) {
    const loaded = await loadInBrowser(deps.checks.checkedRender(render, visit), visit, {
      url,
      maxBytes: settings.maxPageBytes,
      pace: () => admit(url, firstStep),
    });
    if (loaded.kind === "wait") return loaded;
    if (loaded.kind === "response") return judgeLanding(loaded, url);
    ({ warnings, refusal } = loaded);
    const waitAgain = await admit(url, "unbroken");
    if (waitAgain) return waitAgain;
  }

  const request = requestFor(visit, url);
  const stop: { wait: Wait | null } = { wait: null };
  // A series' validators go only to the URL that gave them, whichever hop that is.
  let sent = visit.series && (await validatorsFor(visit, url));
  const result = await http.get({
    ...request,
    hopHeaders: () => ({ ...conditionsOf(cached?.entry?.facts), ...conditionsOf(sent) }),
    timeoutMs: page.role === "sitemap" ? settings.sitemapTimeoutSeconds * 1_000 : (visit.hop ?? request).timeoutMs,
    maxBytes: page.role === "sitemap" || isNamedLikeSitemap(page) ? SITEMAP_MAX_BYTES : settings.maxPageBytes,
    memory: visit.memory,
    isLastToSite: visit.isLastOfDomain,
    wantsBody: (at, headers) => !isFile(visit, at, headers["content-type"]),
    truncate: page.role === "sitemap",
    maxRedirects: MOST_REDIRECTS - page.redirects,
    async beforeRedirect(to, { withCookies, isRepeat }) {
      if (!isRepeat && !inScope(to)) return false;
      stop.wait = await admit(to, withCookies || isRepeat ? "unbroken" : "redirect");
      sent = await validatorsFor(visit, to);
      return stop.wait === null;
    },
  });
  if (result.kind === "response" && result.status === 304 && sent) return { ...result, confirms: sent };
  if (result.kind === "response" && result.status === 304 && cached?.entry) {
    // After a redirect, the answer is about another page than the one that is cached.
    if (result.url.href !== url.href) return loadAnew();
    return { kind: "cached", url, key: cached.key, entry: { ...cached.entry, fetchedAt: new Date() } };
  }
  if (result.kind === "response" && render && refusal) {
    const loaded = await renderFetched({ render, http }, visit, {
      fetched: result,
      refusal,
      maxBytes: settings.maxPageBytes,
    });
    return loaded.kind === "wait" ? loaded : judgeLanding(loaded, result.url);
  }
  if (result.kind === "response") return { ...result, warnings: [...warnings, ...(result.warnings ?? [])] };
  if (!stop.wait) return { kind: "outOfScope" };
  // After a pause the chain starts again, as its next hop may need the cookies of the earlier ones.
  if (visit.paused.aborted) return stop.wait;
  return { ...stop.wait, resume: { url: result.url, redirects: page.redirects + result.redirects } };
}

function conditionsOf({ etag, lastModified }: Pick<Validators, "etag" | "lastModified"> = {}): Record<string, string> {
  return { ...(etag && { "If-None-Match": etag }), ...(lastModified && { "If-Modified-Since": lastModified }) };
}

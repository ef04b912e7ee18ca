import type { Conversion, Refresh } from "@longline/convert";
import { convertResponse } from "../convert-page.ts";
import { formatOf } from "../lists.ts";
import { type Site, siteOf } from "../site.ts";
import type { PageSteps } from "../steps.ts";
import type { Loaded, Response, Visit } from "../types.ts";
import { createFrameReader } from "./frames.ts";
import { followRefresh, type Route } from "./refresh.ts";

/**
 * Loads a page as a reader sees it: at the end of its refreshes, and with the frames that are its content. Only its
 * conversion shows those, so that is done here, and left in `response.conversion`.
 */
export async function loadWhole(
  steps: PageSteps,
  visit: Visit,
  site: Site | null,
  load: Route["load"],
): Promise<Loaded> {
  /** A failure is left for the step that makes the verdict. */
  function convert(response: Response): Promise<Conversion | undefined> {
    visit.onLoaded();
    const landed = visit.page.role === "start" ? siteOf(visit.job, response.url.href) : site;
    response.conversion ??= convertResponse(steps, { visit, loaded: response, site: landed });
    return response.conversion.catch(() => undefined);
  }

  let loaded = await load(visit);
  let route: Route | undefined;
  let hasReloaded = false;
  let readFrames: ReturnType<typeof createFrameReader> | undefined;
  while (loaded.kind === "response" && loaded.status < 400 && !loaded.confirms && visit.page.role !== "sitemap") {
    // A sitemap gives no document, and may be far larger than a page.
    if (visit.page.role === "start" && formatOf(loaded) === "sitemap") break;
    const from: Response = loaded;
    const { refresh, wantedFrames } = (await convert(from)) ?? {};
    if (refresh && !readFrames && (await isToBeFollowed(steps, visit, { from, refresh, hasReloaded }))) {
      hasReloaded ||= refresh.isReload === true;
      route ??= { load, followed: new Set(), canConvert: async (response) => (await convert(response)) !== undefined };
      const next = await followRefresh(steps, visit, route, { from, refresh });
      loaded = next ?? from;
      if (next) continue;
    }
    if (!wantedFrames) break;
    readFrames ??= createFrameReader(steps, visit, from);
    const wait = await readFrames(wantedFrames);
    if (wait) return wait;
    from.conversion = undefined;
  }
  return loaded;
}

async function isToBeFollowed(
  { browserRouting }: PageSteps,
  visit: Visit,
  { from, refresh, hasReloaded }: { from: Response; refresh: Refresh; hasReloaded: boolean },
): Promise<boolean> {
  // Only a new cookie can make a reload give another page, and a site may set a new one every time.
  if (refresh.isReload && (hasReloaded || from.rendered || from.cookies.length === 0)) return false;
  return !refresh.needsScripts || !(await browserRouting.mayTry(visit));
}

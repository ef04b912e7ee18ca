import { LonglineError } from "@longline/core";
import type { Loaded, Response } from "../types.ts";
import { APP } from "./kinds.ts";
import { type Look, lookAt } from "./look.ts";
import { isStatusOfApp } from "./plan.ts";
import { discard, type Sampling } from "./sample.ts";
import { urlOf } from "./sheets.ts";

// A static host answers a route that is no file with its error page, and that is often set to be the app.

const LEAST_TEXT = 30;

function showsPage(look: Look | undefined): boolean {
  if (look?.quality !== "ok" || look.view.saysMissing) return false;
  return look.view.passages.join("").length >= LEAST_TEXT;
}

/** An error page's script may carry the route on, as in `/#/guide`, or merely send everybody to the front page. */
function keepsRoute(asked: URL, ended: URL): boolean {
  const route =
    asked.pathname
      .split("/")
      .findLast(Boolean)
      ?.replace(/\.html?$/, "") ?? "";
  return `${ended.pathname}${ended.search}${ended.hash}`.includes(route);
}

/** Gives a rendered error page the status 200 if it is an app that shows a real page. */
export async function readApp(sampling: Sampling, rendered: Response): Promise<Loaded> {
  const { steps, visit } = sampling;
  const wasSentAsApp = visit.page.browserReason === "app";
  if (!rendered.rendered || !(isStatusOfApp(rendered.status) || (wasSentAsApp && rendered.status < 300)))
    return rendered;

  const hasMoved = rendered.status < 300;
  const isOnRoute = !hasMoved || keepsRoute(urlOf(visit), rendered.url);
  const isPage = isOnRoute && showsPage(await lookAt(steps.converter, visit, rendered));
  if (wasSentAsApp) await steps.browserRouting.sheets.mark("job", visit, [{ name: APP.name, gained: isPage }]);
  // A redirect by script has hidden the site's own status.
  if (!isPage) return hasMoved ? sampling.loadPlain() : rendered;
  if (hasMoved) return rendered;
  const isApp = wasSentAsApp || (await isShell(sampling, rendered));
  return isApp ? { ...rendered, status: 200, appStatus: rendered.status } : rendered;
}

/** A server's own error page may be full of text too. An app's is empty until its scripts have run. */
async function isShell({ steps, visit, loadPlain }: Sampling, rendered: Response): Promise<boolean> {
  const plain = await loadPlain().catch((error: unknown) => {
    if (!(error instanceof LonglineError) || visit.signal.aborted) throw error;
  });
  if (plain?.kind !== "response") return false;
  const look = await lookAt(steps.converter, visit, plain);
  discard(visit, plain, rendered);
  return look?.quality === "appShell";
}

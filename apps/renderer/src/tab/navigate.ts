import { LonglineError } from "@longline/core";
import type { RenderRequest } from "@longline/pipeline";
import { explainFailure } from "./failures.ts";
import { mayBeForgiven, RefusedAnswer } from "./refused-answer.ts";
import type { Tab } from "./tab.ts";
import type { MainDocument } from "./traffic.ts";

// Chromium shows an error page of its own for an error status with no body, and for a login that was not given.
const BARE_STATUS = ["net::ERR_HTTP_RESPONSE_CODE_FAILURE", "net::ERR_INVALID_AUTH_CREDENTIALS"];

export const isHtml = (contentType: string) => /^\s*(text\/html|application\/xhtml\+xml)\b/i.test(contentType);

/** Returns once the document has begun to arrive. */
export async function navigate(tab: Tab, request: RenderRequest): Promise<"page" | "file"> {
  const url = new URL(request.url);
  // A login in the URL travels as a header. Left here, it would make the page's own `fetch` calls throw.
  url.username = url.password = "";
  // A URL that differs only in its fragment would scroll the last page, and load nothing.
  if (tab.page.url().split("#")[0] === url.href.split("#")[0]) await tab.page.goto("about:blank", { timeout: 0 });

  tab.traffic.reset();
  tab.mayVisit = request.mayVisit;
  const { errorText, isDownload } = await tab.cdp.send("Page.navigate", { url: url.href });
  const { answered, wasAnswered, failed, navigation } = tab.traffic.now();
  if (errorText === "net::ERR_ABORTED") {
    // A download, or an answer such as 204 that has no document.
    if (isDownload || wasAnswered) return "file";
    throw new LonglineError("browser_crashed", `The browser stopped before ${url.host} had answered.`);
  }
  if (errorText && !BARE_STATUS.includes(errorText)) {
    const failure = explainFailure(tab.session, failed?.url ?? new URL(navigation?.url() ?? url), errorText);
    throw mayBeForgiven(errorText) ? new RefusedAnswer(failure) : failure;
  }
  if (answered) throwIfRefused(tab, answered);
  const contentType = answered?.headers["content-type"];
  return !errorText && contentType && !isHtml(contentType) ? "file" : "page";
}

function throwIfRefused(tab: Tab, { url, headers }: MainDocument): void {
  if (headers["x-longline-failure"]) throw explainFailure(tab.session, url, "net::ERR_FAILED");
}

/** The answer that the tab shows. Throws if its last navigation failed, whoever began it. */
export function mainDocumentOf(tab: Tab): (MainDocument & { isEmpty: boolean }) | undefined {
  // A page that lost its scripts or data to a dead proxy would otherwise pass for complete.
  const proxyFailure = tab.session.proxyFailure();
  if (proxyFailure) throw proxyFailure;
  const { answered, shown, failed } = tab.traffic.now();
  if (failed && !(answered && BARE_STATUS.includes(failed.code))) {
    throw explainFailure(tab.session, failed.url, failed.code);
  }
  const main = failed ? answered : (shown ?? answered);
  if (main) throwIfRefused(tab, main);
  return main && { ...main, isEmpty: failed !== undefined };
}

import { type FrameSource, mayBeDocument, unreadFrameWarning } from "@longline/convert";
import { LonglineError } from "@longline/core";
import { UNTIL_RESUMED, type Wait } from "../../politeness/pace.ts";
import { checkAndPace } from "../check-and-pace.ts";
import { requestFor } from "../request.ts";
import { pauseIfAsked } from "../retry.ts";
import type { PageSteps } from "../steps.ts";
import type { Response, Visit } from "../types.ts";
import { isSitesFault, memoryBeside, mergeCookies, NO_TURN, spareTimeMs, takeSlotsAgain } from "./more-requests.ts";

type Frames = Map<string, FrameSource | null>;

const noTurn = () => new LonglineError("timeout", NO_TURN);

/**
 * Gives the function that fetches frames of a page, and adds them to `response.frames`. One that fails adds a warning.
 * Together with the page they keep within its limit on bytes, and they share one timeout.
 */
export function createFrameReader(steps: PageSteps, visit: Visit, response: Response) {
  const { runtime, http, converter } = steps;
  const { scrape } = visit.job.spec;
  const frames: Frames = new Map();
  // Some hosts serve a frame only to the sites that may embed it.
  const hasReferer = Object.keys(scrape.headers).some((name) => /^referer$/i.test(name));
  const referer: Record<string, string> = hasReferer ? {} : { Referer: `${response.url.origin}/` };
  let cookies = mergeCookies(visit.page.cookies, response.cookies);
  let heldBytes = response.body.length;
  let spentMs = 0;

  /** `share` is the part of the time left that it may take, so that a silent frame leaves time for the others. */
  async function download(url: URL, share: number): Promise<Response> {
    const admit = async (to: URL) => {
      if (await checkAndPace(steps, visit, to, "unbroken")) throw noTurn();
      return true;
    };
    await admit(url);
    const timeoutMs = share * Math.min(scrape.timeoutMs - spentMs, spareTimeMs(visit));
    if (timeoutMs <= 0) throw new LonglineError("timeout", "The page's timeout had run out.");
    const startedAt = performance.now();
    const answer = (await http
      .get({
        ...requestFor({ ...visit, page: { ...visit.page, cookies } }, url),
        timeoutMs,
        maxBytes: Math.max(0, runtime.settings.maxPageBytes - heldBytes),
        memory: memoryBeside(visit.memory, heldBytes),
        hopHeaders: () => referer,
        beforeRedirect: admit,
      })
      .finally(() => {
        spentMs += performance.now() - startedAt;
      })) as Response;
    cookies = mergeCookies(cookies, answer.cookies);
    await pauseIfAsked(runtime, visit, answer);
    if (answer.status >= 400) throw new LonglineError("bad_response", `It answered ${answer.status}.`);
    if (answer.warnings?.length) warn(`In the frame ${url.href}: ${answer.warnings.join(" ")}`);
    return answer;
  }

  /** A PDF or a Word file is converted by itself, under the limits for such files, and joins the page as HTML. */
  async function asSource({ body, url, headers }: Response): Promise<FrameSource> {
    const source = { bytes: body, url: url.href, contentType: headers["content-type"], headers };
    // Copied, as a view of a shared buffer would take all of that buffer to a thread.
    if (!mayBeDocument(body)) return { ...source, bytes: new Uint8Array(body) };
    if (visit.job.kind === "map" || scrape.pdf?.parse === false) {
      throw new LonglineError("unsupported_content", "It is a file, and this job does not parse files.");
    }
    const whole = { includeTags: [], excludeTags: [], cssSelector: undefined, xpath: undefined, chunks: undefined };
    const { content, warnings } = await converter.convert(source, { ...scrape, ...whole, formats: ["rawHtml"] }, visit);
    if (warnings.length > 0) warn(`In the frame ${url.href}: ${warnings.join(" ")}`);
    const bytes = new TextEncoder().encode(content.rawHtml);
    return { bytes, url: url.href, contentType: "text/html; charset=utf-8" };
  }

  function warn(warning: string): void {
    response.warnings = [...(response.warnings ?? []), warning];
  }

  return async function readFrames(wanted: string[]): Promise<Wait | null> {
    response.frames = frames;
    const hasSlots = (await takeSlotsAgain(runtime, visit)) === null;
    for (const [index, href] of wanted.entries()) {
      try {
        if (!hasSlots) throw noTurn();
        const source = await asSource(await download(new URL(href), 1 / Math.min(2, wanted.length - index)));
        frames.set(href, source);
        heldBytes += source.bytes.length;
      } catch (error) {
        visit.signal.throwIfAborted();
        if (visit.paused.aborted) return UNTIL_RESUMED;
        if (!isSitesFault(error)) throw error;
        frames.set(href, null);
        warn(unreadFrameWarning(href, error.message));
      }
      visit.memory.resize(heldBytes);
    }
    return null;
  };
}

import type { Page, Request } from "playwright-core";

const CONTENT_TYPES = ["document", "script", "stylesheet", "xhr", "fetch"];
const PICTURE_TYPES = ["image", "font"];
// A request that has been answered this often is a poll.
const REPEATS = 2;

export interface MainDocument {
  url: URL;
  status: number;
  headers: Record<string, string>;
}

export interface Pending {
  since: number;
  /** It differs only in its numbers from several requests that have been answered. */
  isInSeries: boolean;
}

interface Traffic {
  /** The last answer to a navigation of the tab, although it may turn out to be a download. */
  answered?: MainDocument;
  wasAnswered?: boolean;
  shown?: MainDocument;
  /** A navigation that left an error page in the tab. `code` is Chromium's, such as `net::ERR_FAILED`. */
  failed?: { url: URL; code: string };
  navigation?: Request;
  /** How often the tab has been sent on to another URL than the one that it showed. */
  moves: number;
  loads?: { path: string; count: number };
  /** When the page asked for a navigation whose request has not been seen yet. */
  askedToLeaveAt?: number;
  /** The requests that may yet change the page. */
  pending: Map<Request, Pending>;
  endedAt: number;
  seriesEndedAt: number;
  isPolling: boolean;
  answers: Map<string, number>;
}

/** Long numbers are the time stamps and random values that keep a poll out of caches. */
const kindOf = (request: Request) => `${request.url()} ${request.postData() ?? ""}`.replace(/\d{9,}/g, "");
const seriesOf = (request: Request) => `series ${kindOf(request).replace(/\d+/g, "")}`;

/** Follows a tab's requests: those that are worth waiting for, and what became of the main document. */
export function watchTraffic(page: Page, wantsPicture: boolean) {
  const types = wantsPicture ? [...CONTENT_TYPES, ...PICTURE_TYPES] : CONTENT_TYPES;
  const fresh = (): Traffic => ({
    pending: new Map(),
    moves: 0,
    endedAt: 0,
    seriesEndedAt: 0,
    isPolling: false,
    answers: new Map(),
  });
  let traffic = fresh();

  function end(request: Request): void {
    if (request === traffic.navigation) traffic.navigation = undefined;
    const pending = traffic.pending.get(request);
    if (!pending) return;
    traffic.pending.delete(request);
    traffic[pending.isInSeries ? "seriesEndedAt" : "endedAt"] = performance.now();
    for (const kind of [kindOf(request), seriesOf(request)])
      traffic.answers.set(kind, (traffic.answers.get(kind) ?? 0) + 1);
  }
  const isRepeated = (kind: string) => (traffic.answers.get(kind) ?? 0) >= REPEATS;

  // WebSockets, workers and event streams can bring content at any time, and have no end to wait for.
  function notePolling(): void {
    traffic.isPolling = true;
  }
  page.on("websocket", notePolling).on("worker", notePolling);
  page.on("request", (request) => {
    if (request.resourceType() === "eventsource") notePolling();
    if (!types.includes(request.resourceType())) return;
    if (request.isNavigationRequest() && request.frame() === page.mainFrame()) {
      traffic.navigation = request;
      if (traffic.shown && request.url() !== traffic.shown.url.href) traffic.moves++;
      traffic.askedToLeaveAt = undefined;
    } else if (isRepeated(kindOf(request))) notePolling();
    else traffic.pending.set(request, { since: performance.now(), isInSeries: isRepeated(seriesOf(request)) });
  });
  page.on("response", (response) => {
    if (response.request() !== traffic.navigation) return;
    traffic.wasAnswered = true;
    traffic.answered = { url: new URL(response.url()), status: response.status(), headers: response.headers() };
  });
  page.on("requestfinished", end);
  page.on("requestfailed", (request) => {
    const code = request.failure()?.errorText ?? "net::ERR_FAILED";
    if (request === traffic.navigation) {
      // A download, an empty answer or a newer navigation aborts it, and the tab keeps the document it had.
      if (code === "net::ERR_ABORTED") traffic.answered = traffic.shown;
      else traffic.failed = { url: new URL(request.url()), code };
    }
    end(request);
  });
  page.on("framenavigated", (frame) => {
    if (frame !== page.mainFrame() || traffic.answered === traffic.shown) return;
    traffic.shown = traffic.answered;
    traffic.navigation = undefined;
    // The previous document's requests never report their end.
    traffic.pending.clear();
    traffic.answers.clear();
  });

  return {
    now: (): Readonly<Traffic> => traffic,
    expectNavigation(): void {
      if (!traffic.navigation) traffic.askedToLeaveAt = performance.now();
    },
    /** A page that is scrolled or clicked may ask for the same URL many times, and is not polling. */
    expectRepeats(): void {
      if (!traffic.isPolling) traffic.answers.clear();
    },
    /** Counts a request for the tab's document, and says how many in a row have been for this path. */
    countLoad({ origin, pathname }: URL): number {
      const path = origin + pathname;
      traffic.loads = { path, count: traffic.loads?.path === path ? traffic.loads.count + 1 : 1 };
      return traffic.loads.count;
    },
    reset(): void {
      traffic = fresh();
    },
  };
}

import { type ErrorCode, LonglineError, messageOf } from "@longline/core";
import type { Render } from "@longline/pipeline";
import { Evicted } from "./memory/blame.ts";
import type { PoolUsage } from "./pool/metrics.ts";
import { createSlots } from "./pool/slots.ts";
import { createTabs, type PoolDeps } from "./pool/tabs.ts";
import { unlessRefused } from "./tab/refused-answer.ts";
import type { Tab } from "./tab/tab.ts";
import { visit } from "./tab/visit.ts";

// The time to open a tab, of which starting the browser may take a minute.
const OPENING_MS = 75_000;

/** Renders pages in a bounded number of tabs. Nothing is started before the first page, or a call of `start`. */
export function createBrowser(deps: PoolDeps) {
  const slots = createSlots(deps.limits.tabs);
  const dedicatedBrowser = createSlots(1);
  const tabs = createTabs(deps);
  const underWay = new Set<AbortController>();
  const closedError = () => new LonglineError("browser_crashed", "The browser was closed, as its worker is stopping.");
  let isClosed = false;

  const render: Render = async (request) => {
    const { url, owner, timeoutMs, deadlineAt } = request;
    request.signal.throwIfAborted();
    if (isClosed) throw closedError();
    deps.guard.checkUrl(url);

    const deadline = deadlineAt ? performance.now() + deadlineAt.getTime() - Date.now() : Infinity;
    const ending = new AbortController();
    const { signal } = ending;
    const abort = () => ending.abort(request.signal.reason);
    let timer: NodeJS.Timeout | undefined;

    /** Sets the timeout of the step that begins now, and clears the last step's. Returns when the step must end. */
    function limitStep(stepMs: number, code: ErrorCode, message: string): number {
      const endsAt = Math.min(performance.now() + stepMs, deadline);
      const end = () => ending.abort(new LonglineError(endsAt === deadline ? "timeout" : code, message));
      clearTimeout(timer);
      if (endsAt < Infinity) timer = setTimeout(end, endsAt - performance.now());
      return endsAt;
    }

    // The message names no duration, since a retry gets only what is left of the caller's timeout.
    const late = `${url.host} had not been rendered when the timeout ran out.`;
    let mayLoad = false;
    async function load(tab: Tab) {
      // A second try that was put off would come back as a first, and might never be blamed.
      mayLoad ||= (await request.mayLoadNow?.()) !== false;
      if (!mayLoad) return { kind: "putOff" } as const;
      signal.throwIfAborted();
      return unlessRefused(tab, request, () => visit(tab, request, limitStep(timeoutMs, "timeout", late)));
    }

    async function loadInTab(isDedicated: boolean): ReturnType<Render> {
      limitStep(Infinity, "timeout", `No browser tab was free for ${url.host} before the timeout ran out.`);
      const release = await (isDedicated ? dedicatedBrowser : slots).take(owner, signal);
      try {
        limitStep(OPENING_MS, "browser_crashed", `The browser did not open a tab for ${url.host} in time.`);
        return await tabs.use(request, { signal, isDedicated }, load);
      } catch (error) {
        if (!(error instanceof Evicted)) throw error;
        // It keeps its slot meanwhile, so that fewer pages run while memory is short.
        return await loadInTab(true);
      } finally {
        release();
      }
    }
    request.signal.addEventListener("abort", abort);
    underWay.add(ending);

    try {
      return await loadInTab(false);
    } catch (cause) {
      signal.throwIfAborted();
      if (cause instanceof LonglineError) throw cause;
      const [reason] = messageOf(cause).split("\n", 1);
      throw new LonglineError("browser_crashed", `The browser failed on ${url.host}: ${reason}`, { cause });
    } finally {
      clearTimeout(timer);
      request.signal.removeEventListener("abort", abort);
      underWay.delete(ending);
    }
  };

  return {
    render,
    start: tabs.start,
    usage: (): PoolUsage => ({ ...tabs.usage(), waitingPages: slots.waiting() }),
    async close() {
      isClosed = true;
      for (const ending of underWay) ending.abort(closedError());
      await tabs.close();
    },
  };
}

import { LonglineError, messageOf } from "@longline/core";
import type { Render } from "@longline/pipeline";
import type { PoolUsage } from "./pool/metrics.ts";
import { createSlots } from "./pool/slots.ts";
import { createTabs, type PoolDeps } from "./pool/tabs.ts";
import { visit } from "./tab/visit.ts";

/** Renders pages in a bounded number of tabs. Nothing is started before the first page. */
export function createBrowser(deps: PoolDeps): { render: Render; usage(): PoolUsage; close(): Promise<void> } {
  const slots = createSlots(deps.settings.rendererConcurrency);
  const tabs = createTabs(deps);
  const underWay = new Set<AbortController>();
  const closedError = () => new LonglineError("browser_crashed", "The browser was closed, as its worker is stopping.");
  let isClosed = false;

  const render: Render = async (request) => {
    const { url, timeoutMs } = request;
    request.signal.throwIfAborted();
    if (isClosed) throw closedError();
    deps.guard.checkUrl(url);

    const deadline = performance.now() + timeoutMs;
    const ending = new AbortController();
    const { signal } = ending;
    const abort = () => ending.abort(request.signal.reason);
    // No figure is named: on a retry, `timeoutMs` is only what was left of the caller's timeout.
    const timer = setTimeout(() => {
      ending.abort(new LonglineError("timeout", `${url.host} had not been rendered when the timeout ran out.`));
    }, timeoutMs);
    request.signal.addEventListener("abort", abort);
    underWay.add(ending);

    try {
      // Somebody is waiting for a scrape's answer, and nobody for one page of a crawl.
      await slots.take(request.isOnlyPage, signal);
      return await tabs.use(request, signal, (tab) => visit(tab, request, deadline)).finally(slots.give);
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
    usage: () => ({ ...tabs.usage(), waitingPages: slots.waiting() }),
    async close() {
      isClosed = true;
      for (const ending of underWay) ending.abort(closedError());
      await tabs.close();
    },
  };
}

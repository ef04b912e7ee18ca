import { ApiError, messageOf, read } from "./api.ts";
import { type Child, h, patch } from "./dom.ts";
import { notice } from "./parts.ts";

const POLL_MS = 2_000;
const MAX_BACKOFF_MS = 15_000;
// A slow read, such as a search of a million pages, must not keep the database busy for as long as the tab is open.
const REST_PER_LOAD = 4;

interface Source<Data> {
  /** A route that answers `{data}`, or a function that loads. */
  from: string | (() => Promise<Data>);
  signal: AbortSignal;
  /** Null for routes that count against the rate limit: those load once. */
  everyMs?: number | null;
  /** Whether this data will never change, so that there is no need to ask again. */
  isFinal?: (data: Data) => boolean;
}

/** A region that keeps itself current while its tab is visible. After a failure it keeps its last data on show. */
export function live<Data>({ from, signal, everyMs = POLL_MS, isFinal }: Source<Data>, render: (data: Data) => Child) {
  const errorNotice = h("div");
  const content = h("div", { class: "stack" }, h("p", { class: "empty loading" }, "Loading…"));
  let timer: number | undefined;
  let latest = 0;
  let failures = 0;
  let hasData = false;
  let isSettled = false;

  async function refresh(): Promise<void> {
    clearTimeout(timer);
    if (signal.aborted || document.hidden) return;
    const request = ++latest;
    const startedAtMs = performance.now();
    const isStale = () => request !== latest || signal.aborted;
    try {
      const data = await (typeof from === "string" ? read<Data>(from, { signal }) : from());
      if (isStale()) return;
      [failures, hasData] = [0, true];
      patch(errorNotice);
      patch(content, render(data));
      isSettled = everyMs === null || isFinal?.(data) === true;
      const restMs = Math.min(REST_PER_LOAD * (performance.now() - startedAtMs), MAX_BACKOFF_MS);
      if (everyMs !== null && !isSettled) timer = setTimeout(refresh, Math.max(everyMs, restMs));
    } catch (error) {
      if (isStale()) return;
      const isTemporary =
        error instanceof ApiError && (error.status === 0 || error.status === 429 || error.status >= 500);
      patch(errorNotice, notice("bad", messageOf(error), isTemporary && " Trying again…"));
      if (!hasData || !isTemporary) patch(content);
      if (isTemporary) timer = setTimeout(refresh, Math.min(POLL_MS * 2 ** failures++, MAX_BACKOFF_MS));
    }
  }

  const resume = () => (!isSettled || failures > 0) && refresh();
  document.addEventListener("visibilitychange", resume, { signal });
  addEventListener("datachanged", refresh, { signal });
  void refresh();
  return h("div", { class: "live" }, errorNotice, content);
}

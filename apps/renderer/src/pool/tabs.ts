import type { Settings } from "@longline/core";
import { type Guard, startGuardProxy } from "@longline/net";
import type { Logger, RenderRequest } from "@longline/pipeline";
import type { Chromium } from "../chromium/index.ts";
import { openTab, type Tab } from "../tab/tab.ts";
import { ignoreClosed, orGiveUp, unlessAborted } from "../waiting.ts";
import { createBrowsers, type Lease } from "./browsers.ts";
import type { Retirement } from "./metrics.ts";

const IDLE_MS = 5_000;
const CLOSE_MS = 10_000;
// A tab grows by about a megabyte with every page that it has shown.
const PAGES_PER_TAB = 25;

export interface PoolDeps {
  chromium: Chromium;
  guard: Guard;
  settings: Settings;
  log: Pick<Logger, "debug" | "info" | "warn">;
  countRetirement?(reason: Retirement): void;
}

interface Held {
  key: string;
  tab: Tab;
  lease: Lease;
  pages: number;
}

/** A tab is set up once, so it suits only requests that agree on all of this. */
function keyOf({ sessionKey, proxy, headers, credentialsFor, skipTlsVerification, options }: RenderRequest): string {
  // Each page of a batch names itself as the owner of the headers, which matters only if there are some.
  const { origin, username, password } = credentialsFor;
  const owner = username || password || Object.keys(headers).length > 0 ? [origin, username, password] : null;
  return JSON.stringify([sessionKey, proxy, headers, owner, skipTlsVerification, options]);
}

/** Opens tabs, and keeps them a short while for their job's next page: opening one costs more than most pages do. */
export function createTabs({ chromium, guard, settings, log, countRetirement }: PoolDeps) {
  const idle = new Map<Held, NodeJS.Timeout>();
  const browsers = createBrowsers({ chromium, settings, log, onRetired });
  let guardProxy: ReturnType<typeof startGuardProxy> | undefined;
  let busy = 0;

  function wake(held: Held): Held {
    clearTimeout(idle.get(held));
    idle.delete(held);
    return held;
  }

  async function discard({ tab, lease }: Held): Promise<void> {
    const closing = tab.close().then(() => true);
    if (!(await orGiveUp(closing, CLOSE_MS))) lease.retire("a tab would not close");
    lease.release();
  }

  function closeIdle(count: number): void {
    for (const held of [...idle.keys()].slice(0, Math.max(0, count))) void discard(wake(held));
  }

  function onRetired(reason: Retirement): void {
    countRetirement?.(reason);
    closeIdle(idle.size);
  }

  async function open(request: RenderRequest, key: string, signal: AbortSignal): Promise<Held> {
    closeIdle(busy + idle.size - settings.rendererConcurrency);
    const lease = browsers.lease();
    lease.countPage();
    guardProxy ??= startGuardProxy(guard);
    const opening = Promise.all([lease.browser, guardProxy]).then(([browser, proxy]) => {
      signal.throwIfAborted();
      return openTab(browser, proxy, request, settings.userAgent);
    });
    try {
      return { key, lease, pages: 0, tab: await unlessAborted(opening, signal) };
    } catch (error) {
      void abandon(opening, lease);
      throw error;
    }
  }

  async function abandon(opening: Promise<Tab>, lease: Lease): Promise<void> {
    await lease.browser.catch(ignoreClosed);
    const closing = opening.then((tab) => tab.close()).catch(ignoreClosed);
    const ended = closing.then(() => true);
    if (!(await orGiveUp(ended, CLOSE_MS))) lease.retire("a tab would not open");
    lease.release();
  }

  async function take(request: RenderRequest, signal: AbortSignal): Promise<Held> {
    const key = keyOf(request);
    const kept = [...idle.keys()].findLast((held) => held.key === key && !held.tab.died.aborted);
    if (!kept) return open(request, key, signal);
    wake(kept).lease.countPage();
    return kept;
  }

  function keep(held: Held): void {
    if (++held.pages >= PAGES_PER_TAB) return void discard(held);
    idle.set(held, setTimeout(() => discard(wake(held)), IDLE_MS).unref());
  }

  return {
    /** Lends a tab. One whose work fails or is aborted is closed, which also ends whatever hangs in it. */
    async use<Result>(request: RenderRequest, signal: AbortSignal, work: (tab: Tab) => Promise<Result>) {
      let held: Held | undefined;
      let isSound = false;
      busy++;
      try {
        held = await take(request, signal);
        const result = await unlessAborted(unlessAborted(work(held.tab), held.tab.died), signal);
        isSound = true;
        return result;
      } finally {
        busy--;
        if (held && isSound && !request.isOnlyPage && held.tab.isReusable && !held.lease.isRetired()) keep(held);
        else if (held) void discard(held);
      }
    },

    usage: () => ({ browsers: browsers.count(), busyTabs: busy, idleTabs: idle.size }),

    async close(): Promise<void> {
      closeIdle(idle.size);
      await Promise.all([browsers.close(), guardProxy?.then((proxy) => proxy.close())]);
    },
  };
}

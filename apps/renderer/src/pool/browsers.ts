import { LonglineError, messageOf, type Settings } from "@longline/core";
import type { Logger } from "@longline/pipeline";
import type { Browser } from "playwright-core";
import type { Chromium } from "../chromium/index.ts";
import { type BrowserMemory, type Kill, watchBrowser } from "../memory/browser-memory.ts";
import { type BrowserLimits, MIB } from "../memory/limits.ts";
import { type MemoryWatch, startMemoryWatch } from "../memory/watch.ts";
import { launchConfined } from "./launch.ts";
import type { MessageFilter } from "./messages.ts";
import type { Retirement } from "./metrics.ts";

const IDLE_MS = 60_000;
const PAGES_BETWEEN_MEMORY_CHECKS = 10;
const MS_BETWEEN_MEMORY_CHECKS = 5_000;

export interface StartedBrowser {
  browser: Browser;
  memory: BrowserMemory;
  messages: MessageFilter;
}

/** What one tab has of its browser. A retired browser is closed when its last handle is released. */
export interface BrowserHandle {
  started: Promise<StartedBrowser>;
  isRetired(): boolean;
  countPage(): void;
  retire(reason: Retirement): void;
  release(): void;
}

interface Running {
  acquire(): BrowserHandle;
  stop(): Promise<void>;
}

interface Deps {
  chromium: Chromium;
  settings: Pick<Settings, "browserMaxPages" | "userAgent">;
  limits: BrowserLimits;
  log: Pick<Logger, "debug" | "info" | "warn">;
  /** Called when a browser takes no new tabs. Its idle tabs must be closed, so that it can stop. */
  onRetired(reason: Retirement): void;
}

/** Keeps one browser for new tabs, started on first use and replaced when it is old, large, idle or dead. */
export function createBrowsers({ chromium, settings, limits, log, onRetired }: Deps) {
  const running = new Set<Running>();
  let current: Running | undefined;
  let memoryWatch: MemoryWatch | undefined;
  let wasSandboxed: boolean | undefined;

  function start(isDedicated: boolean): Running {
    memoryWatch ??= startMemoryWatch(limits);
    const watch = memoryWatch;
    const launched = launchConfined(chromium, limits, settings.userAgent);
    let handles = 0;
    let pages = 0;
    let memoryCheckedAt = performance.now();
    let idleTimer: NodeJS.Timeout | undefined;
    let stopped: Promise<void> | undefined;

    const started = launched.then(
      async ({ browser, pid, isSandboxed, messages }) => {
        wasSandboxed = isSandboxed;
        log.info({ browserPid: pid, isSandboxed }, "browser started");
        const watching = watchBrowser({ browser, pid }, { watch, isDedicated, countTabs: () => handles, onKill });
        browser.once("disconnected", () => retire("it died"));
        return { browser, messages, memory: await watching };
      },
      (cause: unknown) => {
        retire("it did not start");
        if (cause instanceof LonglineError) throw cause;
        throw new LonglineError("browser_crashed", `The browser did not start: ${messageOf(cause)}`, { cause });
      },
    );

    function onKill({ kind, browserBytes }: Kill): void {
      log.warn({ kind, browserMegabytes: Math.round(browserBytes / MIB) }, "killing a process to free memory");
      if (kind === "browser") retire("it was killed to free memory");
    }

    function stop(): Promise<void> {
      clearTimeout(idleTimer);
      stopped ??= launched
        .then(({ kill }) => kill())
        .catch((error: unknown) => log.debug({ error: messageOf(error) }, "no browser to stop"))
        .finally(() => running.delete(self));
      return stopped;
    }

    function retire(reason: Retirement): void {
      if (current !== self) return;
      current = undefined;
      log.info({ reason, pages }, "browser retired");
      onRetired(reason);
      if (handles === 0) void stop();
    }

    async function checkMemory(): Promise<void> {
      memoryCheckedAt = performance.now();
      const bytes = await (await launched).memoryBytes();
      if (bytes > limits.replaceAtBytes) retire("it reached its memory limit");
    }

    function countPage(): void {
      pages++;
      if (pages >= settings.browserMaxPages) retire("it reached its page limit");
      else if (
        pages % PAGES_BETWEEN_MEMORY_CHECKS === 1 ||
        performance.now() - memoryCheckedAt > MS_BETWEEN_MEMORY_CHECKS
      ) {
        checkMemory().catch((error: unknown) => log.warn({ error: messageOf(error) }, "could not measure the browser"));
      }
    }

    function release(): void {
      if (--handles > 0) return;
      if (current === self) idleTimer = setTimeout(() => retire("it was idle"), IDLE_MS).unref();
      else void stop();
    }

    function acquire(): BrowserHandle {
      handles++;
      clearTimeout(idleTimer);
      return { started, isRetired: () => current !== self, countPage, retire, release };
    }

    const self: Running = { acquire, stop };
    running.add(self);
    return self;
  }

  return {
    /** A dedicated browser takes no other tab. */
    acquire(isDedicated = false): BrowserHandle {
      if (isDedicated) return start(true).acquire();
      current ??= start(false);
      return current.acquire();
    },

    usage: () => ({ browsers: running.size, isSandboxed: wasSandboxed, memoryBytes: memoryWatch?.totalBytes() ?? 0 }),

    async close(): Promise<void> {
      current = undefined;
      await Promise.all([...running].map(({ stop }) => stop()));
      await memoryWatch?.close();
    },
  };
}

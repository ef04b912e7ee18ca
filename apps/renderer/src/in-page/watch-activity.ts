import type { Activity, DomElement, DomNode, DomWindow, SetTimer } from "./dom.ts";

declare const window: DomWindow;

/** Runs before the scripts of every document, and leaves a probe that reports its `Activity`. */
function watchActivity(): void {
  const SHORT_TIMER_MS = 3_500;
  // A blank page may be a check that waits this long.
  const BLANK_TIMER_MS = 8_000;
  const SHORT_REFRESH_SECONDS = 5;
  const LEAVING_MS = 500;
  const FRAME_MS = 100;
  // Whatever has happened this often is a clock, a poll or an animation, and will not end.
  const REPEATS = 3;

  const { document, performance } = window;
  const now = performance.now.bind(performance);
  // Older pages declare functions of their own under these names.
  // biome-ignore lint/suspicious/noShadowRestrictedNames: these are the built-ins themselves, kept before a page runs
  const { Set, WeakMap, Number, String } = globalThis;
  const probe = "longline.activity";
  // A form's fields and a document's images hide the properties whose names they bear, but not from the prototype.
  const read = <Node extends DomNode, Key extends keyof Node>(node: Node, key: Key): Node[Key] =>
    Reflect.get(Object.getPrototypeOf(node), key, node);
  let activeAt = now();
  let leftAt = Number.NEGATIVE_INFINITY;
  let animatedAt = Number.NEGATIVE_INFINITY;

  const timers = new Map<number, { kind: string; delayMs: number; isTick: boolean }>();
  const longTimers = new Map<number, number>();
  const firings = new Map<string, number>();
  function watchTimers(set: SetTimer, isInterval: boolean): SetTimer {
    return (handler, delay, ...rest) => {
      const delayMs = Math.max(1, Number(delay) || 0);
      if (typeof handler !== "function" && typeof handler !== "string") return set(handler, delay, ...rest);
      if (delayMs > SHORT_TIMER_MS) {
        const id = set(handler, delay, ...rest);
        if (!isInterval && delayMs <= BLANK_TIMER_MS && now() < BLANK_TIMER_MS) longTimers.set(id, now() + delayMs);
        return id;
      }
      const kind = `${delayMs} ${String(handler).slice(0, 200)}`;
      const timer = { kind, delayMs, isTick: (firings.get(kind) ?? 0) >= REPEATS };
      function fire(): void {
        if (!timer.isTick) {
          activeAt = now();
          firings.set(kind, (firings.get(kind) ?? 0) + 1);
        }
        if (isInterval) timer.isTick = true;
        else timers.delete(id);
      }
      function run(...values: unknown[]): void {
        fire();
        if (typeof handler === "function") handler.apply(window, values);
      }
      // Code given as text is left for the browser to run, and a timer beside it tells when it has.
      const id = set(typeof handler === "string" ? handler : run, delay, ...rest);
      if (typeof handler === "string") setTimeout(fire, delay);
      timers.set(id, timer);
      return id;
    };
  }
  const setTimeout = window.setTimeout.bind(window);
  const clearTimer = window.clearTimeout.bind(window);
  const requestFrame = window.requestAnimationFrame.bind(window);
  window.setTimeout = watchTimers(setTimeout, false);
  window.setInterval = watchTimers(window.setInterval.bind(window), true);
  window.clearTimeout = window.clearInterval = (id) => {
    timers.delete(id);
    longTimers.delete(id);
    clearTimer(id);
  };
  window.requestAnimationFrame = (callback) => {
    animatedAt = now();
    return requestFrame(callback);
  };
  window.navigation?.addEventListener("navigate", ({ destination }) => {
    if (!destination.sameDocument) leftAt = now();
  });

  let changes = new WeakMap<DomNode, number>();
  let changedAt: number | undefined = now();
  const observer = new window.MutationObserver((records) => {
    changedAt = now();
    for (const target of new Set(records.map((record) => record.target))) {
      const count = changes.get(target) ?? 0;
      if (count < REPEATS) activeAt = changedAt;
      if (document.readyState !== "loading") changes.set(target, count + 1);
    }
  });
  const observe = (root: DomNode) => observer.observe(root, { childList: true, characterData: true, subtree: true });
  observe(document);
  const { attachShadow } = window.Element.prototype;
  window.Element.prototype.attachShadow = function (options) {
    const root = attachShadow.call(this, options);
    observe(root);
    Object.defineProperty(this, "longline.root", { value: root, configurable: true });
    return root;
  };

  // Digits are left out, so that a counter does not look like a text that grows.
  function countLetters(): number {
    let count = 0;
    const body = read(document, "body");
    const nodes: DomNode[] = body ? [body] : [];
    for (let node = nodes.pop(); node; node = nodes.pop()) {
      if (node.nodeType === 3) count += node.nodeValue?.replace(/[\s\d]+/g, "").length ?? 0;
      if (node.nodeType !== 1 && node.nodeType !== 11) continue;
      const element = node as DomElement;
      const localName = element.localName;
      const shadowRoot = element["longline.root"] ?? read(element, "shadowRoot");
      if (localName === "script" || localName === "style" || localName === "noscript") continue;
      if (shadowRoot) nodes.push(shadowRoot);
      for (const child of read(node, "childNodes")) nodes.push(child);
    }
    return count;
  }

  function willRefresh(): boolean {
    const content = document.querySelector('meta[http-equiv="refresh" i]')?.getAttribute("content") ?? "";
    const seconds = Number(/^\s*([\d.]+)\s*[;,]\s*\S/.exec(content)?.[1]);
    return seconds <= SHORT_REFRESH_SECONDS && now() - activeAt < seconds * 1_000 + 2 * LEAVING_MS;
  }

  // Playwright reports no request whose URL ends like this, so `watchTraffic` cannot wait for such an image.
  function isLoadingUnreportedImage(): boolean {
    const images = document.querySelectorAll('img[src$="favicon.ico"]:not([loading="lazy" i])');
    return [...images].some(({ complete }) => !complete);
  }

  let letters = 0;
  let mostLetters = 0;
  let grewAt: number | undefined;
  function ownActivity(): Activity {
    if (changedAt !== undefined) letters = countLetters();
    if (letters > mostLetters) [mostLetters, grewAt] = [letters, changedAt];
    changedAt = undefined;
    const pending = [...timers.values()];
    const isLeaving = now() - leftAt < LEAVING_MS || willRefresh();
    const animationMs = now() - animatedAt < FRAME_MS ? FRAME_MS : 0;
    return {
      isParsing: document.readyState === "loading",
      hasScripts: document.querySelector("script") !== null,
      letters,
      isExpecting: pending.some(({ isTick }) => !isTick) || isLeaving || isLoadingUnreportedImage(),
      tickMs: pending.reduce((most, { isTick, delayMs }) => (isTick ? Math.max(most, delayMs) : most), animationMs),
      quietMs: now() - activeAt,
      grewMsAgo: grewAt === undefined ? null : now() - grewAt,
    };
  }

  function activityOf(frame: DomWindow | undefined): Activity | undefined {
    try {
      return frame?.[probe]?.();
    } catch {
      // The frame has another origin. If it is read, it is waited for by itself.
      return undefined;
    }
  }

  function report(): Activity {
    const all = ownActivity();
    for (let index = 0; window[index]; index++) {
      const frame = activityOf(window[index]);
      if (!frame) continue;
      all.letters += frame.letters;
      all.isExpecting ||= frame.isExpecting;
      all.tickMs = Math.max(all.tickMs, frame.tickMs);
      all.quietMs = Math.min(all.quietMs, frame.quietMs);
      if (frame.grewMsAgo !== null) all.grewMsAgo = Math.min(all.grewMsAgo ?? frame.grewMsAgo, frame.grewMsAgo);
    }
    if (all.letters === 0 && window.top === window)
      all.isExpecting ||= [...longTimers.values()].some((dueAt) => now() < dueAt + LEAVING_MS);
    return all;
  }
  function expect(): void {
    const running = new Set([...timers.values()].map(({ kind }) => kind));
    for (const kind of firings.keys()) if (!running.has(kind)) firings.delete(kind);
    changes = new WeakMap();
  }
  Object.defineProperty(window, probe, { value: report, configurable: true });
  Object.defineProperty(window, "longline.expect", { value: expect, configurable: true });
}

export const WATCH_ACTIVITY = `(${watchActivity})()`;
export const READ_ACTIVITY = 'window["longline.activity"]?.()';

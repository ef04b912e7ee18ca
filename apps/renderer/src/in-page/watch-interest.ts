import type { DomElement, DomWindow, Interest, Intersection } from "./dom.ts";

declare const window: DomWindow;

/** Runs before the scripts of every document, and before `watchActivity`. It leaves an `Interest`. */
function watchInterest(): void {
  // A frame that is out of view gets no animation frames.
  const LONGEST_FRAME_MS = 100;
  const MOST_OBSERVERS = 5_000;
  // An element with less text only marks a place, such as the end of a feed.
  const MARKER_CHARS = 40;

  // biome-ignore lint/suspicious/noShadowRestrictedNames: these are the built-ins themselves, kept before a page runs
  const { Map, Set, Promise, Proxy, Reflect } = globalThis;
  const { performance, MutationObserver, PointerEvent, IntersectionObserver } = window;
  const setTimeout = window.setTimeout.bind(window);
  const requestFrame = window.requestAnimationFrame.bind(window);
  const interest: Interest = {
    ...{ Map, Set, MutationObserver, PointerEvent, isBeingRead: false },
    ...{ clickListeners: new WeakSet(), scrollListeners: new WeakSet(), observers: new Map(), rows: new Map() },
    getComputedStyle: window.getComputedStyle.bind(window),
    now: performance.now.bind(performance),
    nextFrame: (thenMs) =>
      new Promise((resolve) => {
        requestFrame(() => setTimeout(resolve, thenMs));
        setTimeout(resolve, LONGEST_FRAME_MS + thenMs);
      }),
  };
  const { observers } = interest;
  Object.defineProperty(window, "longline.interest", { value: interest, configurable: true });

  function noteCalls(prototype: object, name: string, note: (self: object, first: never) => void): void {
    const apply = (method: () => unknown, self: object | undefined, values: never[]) => {
      const result = Reflect.apply(method, self, values);
      note(self ?? window, values[0] as never);
      return result;
    };
    Reflect.set(prototype, name, new Proxy(Reflect.get(prototype, name), { apply }));
  }

  noteCalls(window.EventTarget.prototype, "addEventListener", (target, type: string) => {
    if (type === "click" || type === "mousedown") interest.clickListeners.add(target);
    else if (type === "scroll" || type === "scrollend") interest.scrollListeners.add(target);
    else if (type === "contentvisibilityautostatechange") interest.scrollListeners.add(window);
  });
  noteCalls(IntersectionObserver.prototype, "observe", (observer, target: DomElement) => {
    if (!observers.has(observer) && observers.size < MOST_OBSERVERS) observers.set(observer, new Map());
    observers.get(observer)?.set(target, false);
  });
  noteCalls(IntersectionObserver.prototype, "unobserve", (observer, target: DomElement) => {
    observers.get(observer)?.delete(target);
    if (observers.get(observer)?.size === 0) observers.delete(observer);
  });
  noteCalls(IntersectionObserver.prototype, "disconnect", (observer) => observers.delete(observer));

  window.IntersectionObserver = new Proxy(IntersectionObserver, {
    construct(original, [callback, ...rest], subclass) {
      function report(entries: Intersection[], observer: object): void {
        const targets = observers.get(observer);
        for (const { target, isIntersecting } of entries) if (targets?.has(target)) targets.set(target, isIntersecting);
        // Some pages hide or remove a section again when it leaves the view.
        const mayTell = ({ target, isIntersecting }: Intersection) =>
          isIntersecting || (target.textContent ?? "").trim().length < MARKER_CHARS;
        const told = interest.isBeingRead ? entries.filter(mayTell) : entries;
        if (told.length > 0) Reflect.apply(callback, observer, [told, observer]);
      }
      return Reflect.construct(original, [typeof callback === "function" ? report : callback, ...rest], subclass);
    },
  });

  window.navigation?.addEventListener("navigate", (event) => {
    if (interest.isBeingRead && !event.destination.sameDocument) event.preventDefault();
  });
}

export const WATCH_INTEREST = `(${watchInterest})()`;
export const setBeingRead = (isOn: boolean) => `(window["longline.interest"] ?? {}).isBeingRead = ${isOn}`;

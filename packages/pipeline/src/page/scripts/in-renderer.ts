import { LonglineError } from "@longline/core";
import { load } from "../load.ts";
import type { Site } from "../site.ts";
import type { PageSteps } from "../steps.ts";
import type { Loaded, Visit } from "../types.ts";
import { readApp } from "./error-apps.ts";
import { type Sampling, takeSample } from "./sample.ts";

/** Loads a page. On a renderer, it may also load it plainly, and give the better of the two. */
export function loadBest(
  steps: PageSteps,
  visit: Visit,
  site: Site | null,
  inScope: (url: URL) => boolean,
): Promise<Loaded> {
  if (!steps.render || visit.cached?.isFresh) return load(steps, visit, inScope);
  // A 304 would leave nothing to compare.
  const unconditional = { ...visit, series: undefined, cached: undefined };
  return chooseAnswer({
    ...{ steps, visit, site },
    loadRendered: () => load(steps, visit.page.browserReason === "sample" ? unconditional : visit, inScope),
    loadPlain: () => load({ ...steps, render: undefined }, { ...unconditional, isSecondLoad: true }, inScope),
  });
}

async function chooseAnswer(sampling: Sampling): Promise<Loaded> {
  const { steps, visit } = sampling;
  const reason = visit.page.browserReason;
  if (reason !== "sample" && reason !== "app") {
    const loaded = await sampling.loadRendered();
    if (loaded.kind !== "response" || !loaded.rendered || reason === "check") return loaded;
    // Plain HTTP has just read this page, so it is the browser that was turned away.
    if (reason === "scripts" && loaded.status >= 400) return takeSample(sampling, loaded);
    return readApp(sampling, loaded);
  }

  let isWaiting = false;
  try {
    const loaded = await sampling.loadRendered().catch((error: unknown) => {
      // A script has led to a page that may not be read.
      if (error instanceof LonglineError && !error.transient && !visit.usage.browserFailure)
        return { kind: "outOfScope" } as const;
      throw error;
    });
    isWaiting = loaded.kind === "wait";
    if (loaded.kind === "wait" || loaded.kind === "cached") return loaded;
    const rendered = loaded.kind === "response" ? loaded : undefined;
    if (reason === "sample") return await takeSample(sampling, rendered);
    return rendered ? await readApp(sampling, rendered) : await sampling.loadPlain();
  } finally {
    if (!isWaiting) await steps.browserRouting.sheets.endClaims(visit);
  }
}

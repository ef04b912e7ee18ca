import type { HttpClient } from "@longline/net";
import { createAssets } from "../runtime/assets.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createBrowserRouting } from "./browser-routing.ts";
import { createPageCache } from "./cache/page-cache.ts";
import { createConverter } from "./convert/converter.ts";
import { createDiscoverer } from "./discover.ts";
import { createFileNames } from "./file-names.ts";
import { createPageMemory, pageMemoryBytesOf } from "./memory.ts";
import { createProxies } from "./proxies.ts";
import type { Render } from "./render.ts";
import { createRobotsFiles } from "./robots.ts";
import { createSeriesLookUp } from "./series/look-up.ts";

export type PageSteps = ReturnType<typeof createPageSteps>;

/** What all of a worker's pages share. Only a renderer has `render`. */
export function createPageSteps(
  runtime: Runtime<"results" | "robotsFiles" | "cluster" | "pagesOf">,
  http: HttpClient,
  render: Render | undefined,
) {
  const robots = createRobotsFiles(runtime, http);
  return {
    runtime,
    http,
    render,
    robots,
    cache: createPageCache(runtime),
    series: createSeriesLookUp(runtime),
    browserRouting: createBrowserRouting(runtime),
    proxies: createProxies(runtime),
    converter: createConverter({ pageMemoryBytes: pageMemoryBytesOf(runtime.settings) }),
    memory: createPageMemory(runtime.settings),
    discoverer: createDiscoverer(robots),
    unlessFile: createFileNames(),
    assets: createAssets(runtime),
  };
}

import type { HttpClient } from "@longline/net";
import { createAssets } from "../runtime/assets.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createBrowserRouting } from "./browser-routing.ts";
import { createPageCache } from "./cache/page-cache.ts";
import { createChecks } from "./checks/index.ts";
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
  const browserRouting = createBrowserRouting(runtime);
  const converter = createConverter({ pageMemoryBytes: pageMemoryBytesOf(runtime.settings) });
  const checks = createChecks({ runtime, converter, browserRouting, render });
  const robots = createRobotsFiles(runtime, { http, checks });
  return {
    runtime,
    http,
    render,
    robots,
    cache: createPageCache(runtime),
    series: createSeriesLookUp(runtime),
    browserRouting,
    checks,
    proxies: createProxies(runtime),
    converter,
    memory: createPageMemory(runtime.settings),
    discoverer: createDiscoverer(robots),
    unlessFile: createFileNames(),
    assets: createAssets(runtime),
  };
}

import { afterAll } from "vitest";
import { type Scheme, startProxy, type TestProxy } from "../support/proxy.ts";
import { type Handler, startSite } from "../support/site.ts";

/** The scrape options that choose each engine, by the name that results give it. */
export const ENGINES = [
  ["http", {}],
  ["playwright", { waitFor: 1 }],
] as const;

export const listOf = (proxies: TestProxy[]) => proxies.map(({ url }) => url).join(",");

/** Proxies for every test of a file. */
export async function sharedProxies(...schemes: Scheme[]): Promise<TestProxy[]> {
  const proxies = await Promise.all(schemes.map(startProxy));
  afterAll(() => {
    for (const proxy of proxies) proxy.close();
  });
  return proxies;
}

/** A site that notes the address each request came from, which is a proxy's `exit` unless it came direct. */
export async function watchedSite(handler: Handler, options?: Parameters<typeof startSite>[1]) {
  const sources: string[] = [];
  const site = await startSite((visit, response) => {
    sources.push(response.socket?.remoteAddress ?? "");
    return handler(visit, response);
  }, options);
  return { ...site, sources, exits: () => [...new Set(sources)] };
}

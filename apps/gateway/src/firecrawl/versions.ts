import type { Dialect } from "@longline/core";

/** How Firecrawl's versions differ in reading a request. Each accepts the other's option names. */
export interface Version {
  prefix: string;
  dialect: Dialect;
  /** The dialect of a crawl that is asked for in fastCRW's shape. */
  fastCrwDialect: Dialect;
  defaults: {
    timeoutMs: number;
    maxAgeMs: number;
    skipTlsVerification: boolean;
    proxy: "basic" | "auto";
    ignoreInvalidUrls: boolean;
    maxPathDepth: number | null;
  };
  mapTimeoutMs(timeout: number): number;
}

export const V2: Version = {
  prefix: "/v2",
  dialect: "firecrawl-v2",
  fastCrwDialect: "firecrawl-v2",
  defaults: {
    timeoutMs: 60_000,
    maxAgeMs: 48 * 3_600_000,
    skipTlsVerification: true,
    proxy: "auto",
    ignoreInvalidUrls: true,
    maxPathDepth: null,
  },
  mapTimeoutMs: (timeout) => timeout,
};

const V1: Version = {
  prefix: "/v1",
  dialect: "firecrawl-v1",
  fastCrwDialect: "fastcrw",
  defaults: {
    timeoutMs: 30_000,
    maxAgeMs: 0,
    skipTlsVerification: false,
    proxy: "basic",
    ignoreInvalidUrls: false,
    maxPathDepth: 10,
  },
  // fastCRW shares /v1/map, and counts its timeout in seconds.
  mapTimeoutMs: (timeout) => (timeout < 1_000 ? timeout * 1_000 : timeout),
};

export const VERSIONS = [V2, V1];

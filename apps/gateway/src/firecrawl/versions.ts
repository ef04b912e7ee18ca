import type { Dialect, MapLink } from "@longline/core";

/** Everything in which Firecrawl's versions differ. Each accepts the other's option names. */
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
  presentLinks(links: MapLink[]): object;
  /** The methods that read a job's errors. */
  errorsMethods: ("GET" | "DELETE")[];
}

const V2: Version = {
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
  presentLinks: (links) => ({ links }),
  errorsMethods: ["GET"],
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
  // fastCRW shares this route. It counts the timeout in seconds, and reads `data.links`.
  mapTimeoutMs: (timeout) => (timeout < 1_000 ? timeout * 1_000 : timeout),
  presentLinks(found) {
    const links = found.map((link) => link.url);
    return { links, data: { links } };
  },
  // The JavaScript v1 client asks with DELETE, and does not mean to cancel.
  errorsMethods: ["GET", "DELETE"],
};

export const VERSIONS = [V2, V1];

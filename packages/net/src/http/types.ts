import type { Cookie } from "@longline/core";

/** One page's part of a budget for memory. Sizes are totals, not additions. Whoever passes it in releases it. */
export interface BodyMemory {
  /**
   * Asks to hold `bytes`, on the way to at most `mostBytes`. Gives a promise only if that has to wait, which
   * rejects if the page is given up.
   */
  reserve(bytes: number, mostBytes: number): Promise<void> | undefined;
  /** Says how much is held now. It never waits. */
  resize(bytes: number): void;
  /** Whether so much is held that even a small body must be reserved before it is inflated. */
  isScarce(): boolean;
}

export interface HttpRequest {
  /** Its `user:pass@` is sent as Basic authentication, and is left out of every URL and message handed back. */
  url: URL;
  /** Override the defaults, on every hop. But see `credentialsFor`. */
  headers?: Record<string, string>;
  /** Asked before each hop for headers that are meant for that hop alone. They must be valid as they are. */
  hopHeaders?(): Record<string, string>;
  /** The site that may see this URL's own login and the headers that are not harmless, and the host that `Host` is for. Default: `url`. */
  credentialsFor?: URL;
  /** What the chain's jar starts with. */
  cookies?: Cookie[];
  /** An `http:`, `https:`, `socks5:` or `socks5h:` proxy for every hop. Its own address is not guarded. */
  proxy?: URL;
  /** For the whole exchange, redirects and the body included. Waits for `beforeRedirect` or `memory` do not count. */
  timeoutMs: number;
  /** Counted after decompression. */
  maxBytes: number;
  /** The budget that the body is counted against. A large body waits for memory, with the socket paused. */
  memory?: BodyMemory;
  /** Keep the first `maxBytes` instead of failing. */
  truncate?: boolean;
  /** Give what came of a body that stops early, with a warning, instead of failing. */
  keepsCutBody?: boolean;
  /** Asked once the headers of the last answer have come. After false its body is not read, and is given as empty. */
  wantsBody?(url: URL, headers: ResponseHeaders): boolean;
  skipTlsVerification?: boolean;
  /** No other request to this site is expected, so its connection is closed after the answer. */
  isLastToSite?: boolean;
  /** Default: 20, as in browsers. */
  maxRedirects?: number;
  /** When it aborts, the request throws its reason. */
  signal?: AbortSignal;
  /**
   * Called once the guard has allowed the redirect's target. False stops the chain, and an error is rethrown.
   * `withCookies` says that earlier hops set cookies for this one, which a later request would lack. With `isRepeat` it
   * is no redirect: the server has refused HTTP/1.1 or closed a kept connection, and the same URL is asked for again.
   */
  beforeRedirect?(to: URL, hop: { withCookies: boolean; isRepeat: boolean }): Promise<boolean>;
}

/** Names are in lower case. */
export type ResponseHeaders = Record<string, string | undefined>;

export type HttpResult =
  | {
      kind: "response";
      url: URL;
      status: number;
      headers: ResponseHeaders;
      body: Buffer;
      redirects: number;
      /** Those that the site set, changed or expired on any hop. */
      cookies: Cookie[];
      /** `url` was sent only the harmless ones of the caller's headers. */
      hasWithheld?: boolean;
      /** The body's ending was faulty, and nothing in it shows that it is complete. */
      warnings?: string[];
    }
  /** `url` is the target that was not followed, and `redirects` counts it. Or it is the URL that was not repeated. */
  | { kind: "stopped"; url: URL; redirects: number };

export interface HttpClient {
  get(request: HttpRequest): Promise<HttpResult>;
  /** Follows no redirect, and does not read the answer's body. */
  post(
    request: Pick<HttpRequest, "url" | "headers" | "timeoutMs" | "signal" | "proxy"> & { body: string | Buffer },
  ): Promise<{ status: number; headers: ResponseHeaders }>;
  /** Closes every connection. Requests still running fail with `connection_failed`. */
  close(): Promise<void>;
}

import { LonglineError, MOST_REDIRECTS, parseLink, tooManyRedirects } from "@longline/core";
import type { Guard } from "../guard/guard.ts";
import { loginHeaders } from "../proxy/address.ts";
import { createDialer } from "../proxy/dial.ts";
import { requestTarget, withoutCredentials } from "../urls.ts";
import { finishBody } from "./ending.ts";
import { explainFailure, timedOut } from "./failures.ts";
import { createChainHeaders } from "./request-headers.ts";
import { dialedRoute, directRoute } from "./route.ts";
import { createSender } from "./sender.ts";
import type { BodyMemory, HttpClient, HttpRequest, HttpResult } from "./types.ts";

// An answer this short is read to its end, which keeps the connection.
const IGNORED_ANSWER_BYTES = 16_384;
// A server that has sent what looks like a whole page, and keeps the connection open, is waited for this long.
const SILENCE = { mostMs: 5_000, shareOfTimeout: 1 / 3 };
// A longer delay makes a timer fire at once.
const MAX_TIMER_MS = 2 ** 31 - 1;

export function createHttpClient({ guard, userAgent }: { guard: Guard; userAgent: string }): HttpClient {
  const sender = createSender();
  const verified = directRoute(guard, { verifyTls: true });
  const unverified = directRoute(guard, { verifyTls: false });

  async function follow(
    request: HttpRequest,
    { signal, untimed, onConnected }: Deadline,
    sent?: string | Buffer,
  ): Promise<HttpResult> {
    const { maxBytes, truncate = false, maxRedirects = MOST_REDIRECTS, proxy, isLastToSite = false } = request;
    const { beforeRedirect, keepsCutBody } = request;
    const verifyTls = !request.skipTlsVerification;
    const direct = verifyTls ? verified : unverified;
    const dialer = createDialer(guard, proxy);
    const route = proxy ? dialedRoute(dialer, proxy, { verifyTls }) : direct;
    const chain = createChainHeaders(request, userAgent);
    const memory = request.memory && withUntimedWaits(request.memory, untimed);
    const silenceMs = Math.min(SILENCE.mostMs, request.timeoutMs * SILENCE.shareOfTimeout);
    const isPaced = beforeRedirect !== undefined;
    const eachHop = { maxBytes, truncate, silenceMs, signal, memory, isLastToSite, isPaced, onConnected };

    async function mayAsk(url: URL, { isRepeat }: { isRepeat: boolean }): Promise<boolean> {
      const to = withoutCredentials(url);
      return !beforeRedirect || untimed(() => beforeRedirect(to, { withCookies: chain.hasCookiesFor(to), isRepeat }));
    }

    async function send(url: URL) {
      signal.throwIfAborted();
      const headers = chain.next(url);
      for (const [name, value] of Object.entries(request.hopHeaders?.() ?? {})) headers.set(name.toLowerCase(), value);
      // A caller's Host header is checked too, or a blocked domain could be reached through its IP address.
      const namedHost = headers.has("host") && URL.parse(`http://${headers.get("host")}`);
      if (namedHost) guard.checkUrl(namedHost);
      const isForwarded = proxy !== undefined && dialer.forwards(url);
      if (isForwarded) for (const [name, value] of Object.entries(loginHeaders(proxy))) headers.set(name, value);
      const path = (isForwarded ? url.origin : "") + requestTarget(url);
      const host = headers.get("host") ?? url.host;
      headers.delete("host");
      const asked = { method: sent === undefined ? "GET" : "POST", path, host, fields: headers, body: sent };
      const wantsBody = request.wantsBody?.bind(request, url);
      const hop = { ...eachHop, request: asked, wantsBody };
      try {
        const reply = await (sent === undefined
          ? sender.toSite(url, route, hop, () => mayAsk(url, { isRepeat: true }))
          : sender.toReceiver(url, route, hop));
        if (reply?.status === 407) await dialer.check407(url, signal);
        if (!reply || reply.location || reply.isUnread || sent !== undefined)
          return reply && { ...reply, warning: undefined };
        return { ...reply, ...(await finishBody(reply, { host: url.host, maxBytes, truncate, memory, keepsCutBody })) };
      } catch (error) {
        if (!(error instanceof LonglineError)) await dialer.checkCutOff(url, signal);
        throw explainFailure(error, url.host);
      }
    }

    let { url } = request;
    guard.checkUrl(url);
    for (let redirects = 0; ; ) {
      const reply = await send(url);
      if (!reply) return { kind: "stopped", url: withoutCredentials(url), redirects };
      chain.storeCookies(url, reply.setCookies);
      if (!reply.location || sent !== undefined) {
        const { status, headers, body, warning } = reply;
        signal.throwIfAborted();
        memory?.resize(body.length);
        return {
          kind: "response",
          url: withoutCredentials(url),
          status,
          headers,
          body,
          redirects,
          cookies: chain.changedCookies(),
          ...(chain.hasWithheld() && { hasWithheld: true }),
          // Without validators, a later 304 cannot confirm a page that may be incomplete.
          ...(warning && { warnings: [warning], headers: { ...headers, etag: undefined, "last-modified": undefined } }),
        };
      }

      if (++redirects > maxRedirects) throw tooManyRedirects(request.url.host);
      url = redirectTarget(reply.location, url);
      guard.checkUrl(url);
      const to = withoutCredentials(url);
      if (!parseLink(to.href))
        throw new LonglineError("bad_response", "The site redirected to a URL that is too long.");
      if (!(await mayAsk(to, { isRepeat: false }))) return { kind: "stopped", url: to, redirects };
    }
  }

  return {
    get: (request) => withDeadline(request, (deadline) => follow(request, deadline)),
    async post({ body, ...rest }) {
      const request = { ...rest, maxBytes: IGNORED_ANSWER_BYTES, truncate: true };
      const result = await withDeadline(request, (deadline) => follow(request, deadline, body));
      const { status, headers } = result as Extract<HttpResult, { kind: "response" }>;
      return { status, headers };
    },
    close: sender.close,
  };
}

interface Deadline {
  signal: AbortSignal;
  /** Stops the clock while `wait` runs. */
  untimed<T>(wait: () => Promise<T>): Promise<T>;
  onConnected(): void;
}

function withUntimedWaits(memory: BodyMemory, untimed: Deadline["untimed"]): BodyMemory {
  return {
    resize: (bytes) => memory.resize(bytes),
    isScarce: () => memory.isScarce(),
    reserve(bytes, mostBytes) {
      const wait = memory.reserve(bytes, mostBytes);
      return wait && untimed(() => wait);
    },
  };
}

/**
 * Rejects at the deadline or on the caller's abort, whatever `work` is waiting for, and aborts the signal of `work`.
 */
async function withDeadline<T>(request: HttpRequest, work: (deadline: Deadline) => Promise<T>): Promise<T> {
  const { url, timeoutMs, signal } = request;
  signal?.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<T>();
  const controller = new AbortController();
  const cancel = (reason: unknown) => {
    reject(reason);
    controller.abort(reason);
  };
  const onAbort = () => cancel(signal?.reason);
  let hasConnected = false;
  const onConnected = () => {
    hasConnected = true;
  };
  const onTimeout = () => cancel(timedOut(url.host, timeoutMs, hasConnected));

  let endsAt = performance.now() + timeoutMs;
  const startClock = () => setTimeout(onTimeout, Math.min(Math.max(endsAt - performance.now(), 0), MAX_TIMER_MS));
  let timer = startClock();
  let hasEnded = false;

  async function untimed<Value>(wait: () => Promise<Value>): Promise<Value> {
    clearTimeout(timer);
    const stoppedAt = performance.now();
    const value = await wait();
    controller.signal.throwIfAborted();
    endsAt += performance.now() - stoppedAt;
    if (!hasEnded) timer = startClock();
    return value;
  }

  signal?.addEventListener("abort", onAbort);
  try {
    work({ signal: controller.signal, untimed, onConnected }).then(resolve, reject);
    return await promise;
  } finally {
    hasEnded = true;
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

function redirectTarget(location: string, from: URL): URL {
  // Header bytes arrive as Latin-1. Escaping them one by one keeps whatever encoding the server used.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const target = URL.parse(escaped, withoutCredentials(from).href);
  if (!target) throw new LonglineError("bad_response", `${from.host} redirected to something that is not a URL.`);
  if (from.hash && !location.includes("#")) target.hash = from.hash;
  return target;
}

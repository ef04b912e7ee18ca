import { LonglineError, MOST_REDIRECTS, parseLink } from "@longline/core";
import type { Guard } from "../guard/guard.ts";
import { loginHeaders } from "../proxy/address.ts";
import { createDialer } from "../proxy/dial.ts";
import { proxyRoute } from "../proxy/route.ts";
import { requestTarget, withoutCredentials } from "../urls.ts";
import { decodeBody } from "./body.ts";
import { createConnections, directRoute } from "./connections.ts";
import { exchange, type Reply } from "./exchange.ts";
import { explainFailure } from "./failures.ts";
import { createChainHeaders } from "./request-headers.ts";
import type { BodyMemory, HttpClient, HttpRequest, HttpResult } from "./types.ts";

// An answer this short is read to its end, which keeps the connection.
const IGNORED_ANSWER_BYTES = 16_384;
// A longer delay makes a timer fire at once.
const MAX_TIMER_MS = 2 ** 31 - 1;

export function createHttpClient({ guard, userAgent }: { guard: Guard; userAgent: string }): HttpClient {
  const connections = createConnections();
  const verified = directRoute(guard, { verifyTls: true });
  const unverified = directRoute(guard, { verifyTls: false });

  async function follow(
    request: HttpRequest,
    { signal, untimed }: Deadline,
    sent?: string | Buffer,
  ): Promise<HttpResult> {
    const {
      maxBytes,
      truncate = false,
      maxRedirects = MOST_REDIRECTS,
      beforeRedirect,
      proxy,
      isLastToSite = false,
    } = request;
    const verifyTls = !request.skipTlsVerification;
    const direct = verifyTls ? verified : unverified;
    const dialer = createDialer(guard, proxy);
    const route = proxy ? proxyRoute(dialer, proxy, { verifyTls }) : direct;
    const chain = createChainHeaders(request, userAgent);
    const memory = request.memory && withUntimedWaits(request.memory, untimed);

    async function send(url: URL): Promise<Reply> {
      signal.throwIfAborted();
      const headers = chain.next(url);
      for (const [name, value] of Object.entries(request.hopHeaders?.() ?? {})) headers.set(name.toLowerCase(), value);
      // A caller's Host header is checked too, or a blocked domain could be reached through its IP address.
      const namedHost = headers.has("host") && URL.parse(`http://${headers.get("host")}`);
      if (namedHost) guard.checkUrl(namedHost);
      const isForwarded = proxy !== undefined && dialer.forwards(url);
      if (isForwarded) for (const [name, value] of Object.entries(loginHeaders(proxy))) headers.set(name, value);
      const path = (isForwarded ? url.origin : "") + requestTarget(url);
      try {
        const hop = { path, headers, body: sent, maxBytes, truncate, signal, memory, isLastToSite };
        const reply = await exchange(connections.acquire(url.origin, route), hop);
        if (reply.status === 407) await dialer.check407(url, signal);
        return reply;
      } catch (error) {
        if (!(error instanceof LonglineError)) await dialer.checkCutOff(url, signal);
        throw explainFailure(error, url.host);
      }
    }

    let { url } = request;
    guard.checkUrl(url);
    for (let redirects = 0; ; ) {
      const reply = await send(url);
      chain.storeCookies(url, reply.setCookies);
      if (!reply.location || sent !== undefined) {
        const limits = { host: url.host, maxBytes, truncate, memory };
        const body = sent === undefined ? await decodeBody(reply, limits) : reply.body;
        signal.throwIfAborted();
        memory?.resize(body.length);
        const { status, headers } = reply;
        return {
          kind: "response",
          url: withoutCredentials(url),
          status,
          headers,
          body,
          redirects,
          cookies: chain.changedCookies(),
          ...(chain.hasWithheld() && { hasWithheld: true }),
        };
      }

      if (++redirects > maxRedirects) {
        const message = `${request.url.host} redirected too many times. It may be in a loop.`;
        throw new LonglineError("too_many_redirects", message);
      }
      url = redirectTarget(reply.location, url);
      guard.checkUrl(url);
      const to = withoutCredentials(url);
      if (!parseLink(to.href))
        throw new LonglineError("bad_response", "The site redirected to a URL that is too long.");
      const goesOn =
        !beforeRedirect || (await untimed(() => beforeRedirect(to, { withCookies: chain.hasCookiesFor(to) })));
      if (!goesOn) return { kind: "stopped", url: to, redirects };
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
    close: connections.close,
  };
}

interface Deadline {
  signal: AbortSignal;
  /** Stops the clock while `wait` runs. */
  untimed<T>(wait: () => Promise<T>): Promise<T>;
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
  const onTimeout = () =>
    cancel(new LonglineError("timeout", `${url.host} did not finish answering within ${Math.round(timeoutMs)} ms.`));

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
    work({ signal: controller.signal, untimed }).then(resolve, reject);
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

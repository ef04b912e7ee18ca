import { LonglineError } from "@longline/core";
import { Agent, buildConnector, type Dispatcher } from "undici";
import { createGuard, type Guard } from "../guard/guard.ts";
import { explainFailure } from "../http/failures.ts";
import { dialedRoute } from "../http/route.ts";
import { loginHeaders } from "../proxy/address.ts";
import { createDialer, type Dialer } from "../proxy/dial.ts";
import { LOGIN_REFUSED, proxyFailure } from "../proxy/failures.ts";
import { SOCKET_OPTIONS } from "../proxy/sockets.ts";
import { explainOutbound, leavingNamesToProxy, type Outbound, outboundGuard, proxyFor } from "./outbound.ts";

interface AgentOptions {
  outbound: Outbound;
  /** An address that the operator has set needs none. */
  guard: Guard | undefined;
  connectMs: number;
  /** How long the server may be silent once it is connected, or 0 for no limit. */
  silenceMs: number;
}

// A silent proxy is recognised after two waits, which must end before the connection's own time does.
const PROXY_SHARE_OF_CONNECT = 0.4;
// TCP keep-alive, as undici sets it for a direct connection.
const PROBE_AFTER_MS = 60_000;

/** Allows every address. It resolves names only for `socks5:`, which is given addresses. */
export function openGuard(proxy: URL): Guard {
  const guard = createGuard({ allowNetworks: ["0.0.0.0/0", "::/0"], blockedDomains: [] });
  return proxy.protocol === "socks5:" ? guard : { ...guard, checkName: async () => undefined };
}

/** An undici dispatcher that uses the outbound proxy wherever that applies, and then never connects directly. */
export function createOutboundAgent({ outbound, guard, connectMs, silenceMs }: AgentOptions): Dispatcher {
  const lookup = guard && { lookup: guard.lookup };
  const direct = buildConnector({ ...SOCKET_OPTIONS, ...lookup, allowH2: false, timeout: connectMs });
  let dialer: Dialer | undefined;

  function dialerTo(proxy: URL): Dialer {
    dialer ??= createDialer(guard ? outboundGuard(outbound, guard) : leavingNamesToProxy(openGuard(proxy)), proxy, {
      answerMs: connectMs * PROXY_SHARE_OF_CONNECT,
    });
    return dialer;
  }

  const connect: buildConnector.connector = (options, callback) => {
    const target = new URL(`${options.protocol}//${options.host}`);
    const proxy = proxyFor(outbound, target);
    if (!proxy) return direct(options, callback);
    const attempt = new AbortController();
    const giveUp = () => attempt.abort(new LonglineError("timeout", `The connection to ${target.host} timed out.`));
    const timer = setTimeout(giveUp, connectMs).unref();
    dialedRoute(dialerTo(proxy), proxy, { verifyTls: true })
      .connect({ url: target, host: target.host, tls: "strict", protocol: "http/1.1" }, attempt.signal)
      .finally(() => clearTimeout(timer))
      .then(
        (socket) => callback(null, socket.setKeepAlive(true, PROBE_AFTER_MS)),
        (error: unknown) =>
          callback(explainOutbound(explainFailure(attempt.signal.reason ?? error, target.host), proxy), null),
      );
  };

  /** An HTTP proxy takes plain HTTP request by request, each with the whole URL and the login. */
  const forwarding: Dispatcher.DispatcherComposeInterceptor = (dispatch) => (options, handler) => {
    const target = new URL(options.origin ?? "");
    const proxy = proxyFor(outbound, target);
    if (!proxy || !dialerTo(proxy).forwards(target)) return dispatch(options, handler);
    const headers = { ...(options.headers as Record<string, string>), ...loginHeaders(proxy) };
    return dispatch({ ...options, path: target.origin + options.path, headers }, failingOn407(handler, proxy));
  };

  const agent = new Agent({ connect, allowH2: false, headersTimeout: silenceMs, bodyTimeout: silenceMs });
  return outbound.outboundProxy ? agent.compose(forwarding) : agent;
}

function failingOn407(handler: Dispatcher.DispatchHandler, proxy: URL): Dispatcher.DispatchHandler {
  return {
    onRequestStart: (...args) => handler.onRequestStart?.(...args),
    onResponseStart(controller, status, ...rest) {
      if (status === 407) controller.abort(proxyFailure(proxy, LOGIN_REFUSED));
      else handler.onResponseStart?.(controller, status, ...rest);
    },
    onResponseData: (...args) => handler.onResponseData?.(...args),
    onResponseEnd: (...args) => handler.onResponseEnd?.(...args),
    onResponseError: (...args) => handler.onResponseError?.(...args),
  };
}

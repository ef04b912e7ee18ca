import { createConnections } from "./connections.ts";
import { exchange, type Hop, type Reply } from "./exchange.ts";
import { createNegotiator, hintsAtHttp2 } from "./negotiate.ts";
import type { Route } from "./route.ts";
import { notHttp } from "./wire/faults.ts";

/** Sends single requests, each on a connection that suits its server. */
export function createSender() {
  const connections = createConnections();
  const negotiator = createNegotiator(connections);

  return {
    /**
     * Asks a site as a browser would. A site that turns out to need HTTP/2 is asked again, if `mayRepeat` agrees.
     * If it does not, there is no reply.
     */
    async toSite(url: URL, route: Route, hop: Hop, mayRepeat: () => Promise<boolean>): Promise<Reply | undefined> {
      const target = { url, host: hop.request.host };
      const connection = await negotiator.connect(target, route, hop.signal);
      const outcome = await exchange(connection, hop).then(
        (reply) => ({ reply }),
        (error: unknown) => ({ error }),
      );
      if (hintsAtHttp2(outcome, connection) && (await negotiator.offersHttp2(target, route, hop.signal))) {
        return (await mayRepeat()) ? exchange(await negotiator.connect(target, route, hop.signal), hop) : undefined;
      }
      if ("error" in outcome) throw outcome.error;
      return outcome.reply;
    },

    /** Asks once, with Node's own demands on TLS. An answer that is cut off or has no proper status is a failure. */
    async toReceiver(url: URL, route: Route, hop: Hop): Promise<Reply> {
      const endpoint = { url, host: hop.request.host, tls: "strict", protocol: "http/1.1" } as const;
      const reply = await exchange(await connections.acquire(endpoint, route, hop.signal), hop);
      if (reply.isStatusGuessed) throw notHttp("it sent no valid status line");
      if (reply.ending.kind === "cut" && !reply.location) throw reply.ending.error;
      return reply;
    },

    close: async () => connections.close(),
  };
}

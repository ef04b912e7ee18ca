import { createConnections } from "./connections.ts";
import { exchange, type Hop, type Reply } from "./exchange.ts";
import { createNegotiator, hintsAtHttp2, type Outcome, type Target, wasStale } from "./negotiate.ts";
import type { Route } from "./route.ts";
import { notHttp } from "./wire/faults.ts";

/** Sends single requests, each on a connection that suits its server. */
export function createSender() {
  const connections = createConnections();
  const negotiator = createNegotiator(connections);

  async function ask(target: Target, route: Route, hop: Hop): Promise<Outcome> {
    const connection = await negotiator.connect(target, route, hop.signal);
    try {
      return { connection, reply: await exchange(connection, hop) };
    } catch (error) {
      // One lost answer may have sent a site to HTTP/2, where it fares worse.
      if (connection.agreedProtocol === "h2" && !hop.signal.aborted) negotiator.forget(target.url);
      return { connection, error };
    }
  }

  return {
    /**
     * Asks a site as a browser would. It is asked again if it has closed a kept connection, or turns out to need
     * HTTP/2. Unless `mayRepeat` agrees to that, there is no reply.
     */
    async toSite(url: URL, route: Route, hop: Hop, mayRepeat: () => Promise<boolean>): Promise<Reply | undefined> {
      const target = { url, host: hop.request.host };
      let outcome = await ask(target, route, hop);
      if (hop.isPaced && wasStale(outcome)) {
        if (!(await mayRepeat())) return undefined;
        outcome.connection.closeSiblings();
        outcome = await ask(target, route, hop);
      }
      if (hintsAtHttp2(outcome) && (await negotiator.offersHttp2(target, route, hop.signal))) {
        if (!(await mayRepeat())) return undefined;
        outcome = await ask(target, route, hop);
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

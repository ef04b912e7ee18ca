import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import type { Reply } from "../support/site.ts";

/** `lose` lets the gateway do the work and drops its answer. `cutAfter` ends an answer just after that text. */
export type Fault = "pass" | "reset" | "hang" | "lose" | { cutAfter: string; silently?: boolean } | Reply;

/** Stands before a gateway under `/longline`, gives each request the next fault, and then passes the rest. */
export async function startFlakyProxy(gatewayUrl: string, faults: Fault[]) {
  const seen: { path: string; headers: IncomingHttpHeaders; atMs: number; closed: boolean }[] = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers, url = "" } = incoming;
    const fault = faults[seen.length] ?? "pass";
    const entry = { path: url.replace(/^\/longline/, ""), headers, atMs: Date.now(), closed: false };
    seen.push(entry);
    outgoing.once("close", () => {
      entry.closed = true;
    });
    if (fault === "hang") return;
    if (fault === "reset") return outgoing.destroy();
    if (typeof fault === "object" && !("cutAfter" in fault)) {
      return outgoing.writeHead(fault.status ?? 200, fault.headers).end(fault.body);
    }

    const upstream = incoming.pipe(request(gatewayUrl + entry.path, { method, headers, agent: false }));
    upstream.on("error", () => outgoing.destroy());
    outgoing.once("close", () => upstream.destroy());
    const answer = await new Promise<IncomingMessage>((resolve) => upstream.once("response", resolve));
    if (fault === "lose") return answer.resume().once("end", () => outgoing.destroy());
    outgoing.writeHead(answer.statusCode ?? 502, answer.headers);
    if (fault === "pass") return answer.pipe(outgoing);

    let text = "";
    answer.setEncoding("utf8").on("data", (chunk) => {
      text += chunk;
      if (!text.includes(fault.cutAfter)) return;
      answer.removeAllListeners("data");
      outgoing.write(text.slice(0, text.indexOf(fault.cutAfter) + fault.cutAfter.length));
      if (!fault.silently) outgoing.end();
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/longline/`, seen };
}

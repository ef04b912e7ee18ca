import { messageOf } from "@longline/core";
import { createGateway, type Server } from "../client/gateway.ts";
import { examine, type Finding } from "./finding.ts";

const TIMEOUT_MS = 5_000;

/** Whether the server is ready and takes the key. */
export async function checkServer(server: Server, stop: AbortSignal): Promise<Finding[]> {
  const signal = () => AbortSignal.any([stop, AbortSignal.timeout(TIMEOUT_MS)]);
  const address = new URL(server.url).origin;
  const failure = (detail: string): Finding[] => [{ check: "Server", state: "fail", detail }];
  let response: Response;
  try {
    response = await fetch(`${server.url}/readyz`, { signal: signal() });
  } catch (error) {
    const cause = messageOf(error instanceof Error ? (error.cause ?? error) : error);
    return failure(`${address} does not answer: ${cause}\nStart it with "longline up", or correct LONGLINE_URL.`);
  }
  const health: Record<string, unknown> = Object(await response.json().catch(() => ({})));
  if (health.status === "stopping") return failure(`${address} is shutting down.\nStart it again.`);
  const down = ["Postgres", "Redis"].filter((name) => health[name.toLowerCase()] === "down");
  if (down.length > 0) {
    return failure(`${address} cannot reach ${down.join(" or ")}.\nRun "longline doctor" with that server's settings.`);
  }

  const key = await examine("Key", async () => {
    await createGateway(server, stop).send("GET", "/v1/jobs?limit=1", signal());
    return server.apiKey ? "The server accepts LONGLINE_API_KEY" : "The server needs none";
  });
  // A proxy in front may keep /readyz to itself, and then the API's answer is the proof.
  if (health.postgres === "up" || key.state === "ok") {
    return [{ check: "Server", state: "ok", detail: `${address} is ready` }, key];
  }
  return failure(`${key.detail}\nCheck that LONGLINE_URL is the address of a gateway.`);
}

import { setTimeout as sleep } from "node:timers/promises";
import type { Registry } from "prom-client";

interface Deps {
  registry: Registry;
  checks: Record<string, () => Promise<void>>;
  isShuttingDown(): boolean;
}

const CHECK_TIMEOUT_MS = 2_000;

function passes(check: () => Promise<void>): Promise<boolean> {
  const answered = check().then(
    () => true,
    () => false,
  );
  return Promise.race([answered, sleep(CHECK_TIMEOUT_MS, false, { ref: false })]);
}

/** The routes that every role serves. Any other path gives null. */
export function createOps({ registry, checks, isShuttingDown }: Deps) {
  async function readiness(): Promise<Response> {
    if (isShuttingDown()) return Response.json({ status: "stopping" }, { status: 503 });
    const states = await Promise.all(
      Object.entries(checks).map(async ([name, check]) => [name, (await passes(check)) ? "up" : "down"] as const),
    );
    const ready = states.every(([, state]) => state === "up");
    const body = { status: ready ? "ok" : "unavailable", ...Object.fromEntries(states) };
    return Response.json(body, { status: ready ? 200 : 503 });
  }

  return async function answerOps(path: string): Promise<Response | null> {
    if (path === "/healthz") return Response.json({ status: "ok", service: "longline" });
    if (path === "/readyz") return readiness();
    if (path !== "/metrics") return null;
    return new Response(await registry.metrics(), { headers: { "content-type": registry.contentType } });
  };
}

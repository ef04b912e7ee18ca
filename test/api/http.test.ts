import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { parseSettings } from "@longline/core";
import { startGateway } from "@longline/gateway";
import { openRuntime } from "@longline/pipeline";
import { describe, expect, it, type TestContext } from "vitest";
import { createApi } from "../support/api.ts";
import { TEST_SETTINGS } from "../support/cluster.ts";
import { anyPage, gate, page, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { url, api, databaseUrl, redisUrl } = await sharedCluster();

/** What another gateway on the same stores needs. */
async function anotherRuntime(test: TestContext, environment: Record<string, string>) {
  const runtime = await openRuntime({ ...parseSettings({ ...TEST_SETTINGS, ...environment }), databaseUrl, redisUrl });
  test.onTestFinished(() => runtime.close());
  return runtime;
}

async function openSocket(gatewayUrl: string) {
  const { hostname, port } = new URL(gatewayUrl);
  const socket = connect(Number(port), hostname);
  await once(socket, "connect");
  return socket;
}

/** Sends a request that `fetch` would not. */
async function sendRaw(...lines: string[]) {
  const socket = await openSocket(url);
  socket.write(`${[...lines, "Connection: close"].join("\r\n")}\r\n\r\n`);
  return text(socket);
}

describe.concurrent("a keyless gateway", () => {
  it.each(["/v2/crawl/active", "/metrics"])("refuses a foreign Host on %s", async (path) => {
    expect(await sendRaw(`GET ${path} HTTP/1.1`, "Host: rebound.test")).toMatch(/^HTTP\/1.1 403.*forbidden_origin/s);
  });

  it.each(["https://page.test", "null", "http://127.0.0.1:1"])("does nothing for a page at %s", async (origin) => {
    const site = await startSite(anyPage);
    expect(await api.post("/v2/scrape", { url: site.url() }, { origin, "content-type": "text/plain" })).toMatchObject({
      status: 403,
      body: { error_code: "forbidden_origin", error: expect.stringContaining("LONGLINE_API_KEY") },
    });
    expect(site.visits).toEqual([]);
  });

  it("serves its own origin, with any key or none", async () => {
    expect((await api.get("/v2/crawl/active", { origin: url, authorization: "Bearer any" })).status).toBe(200);
  });

  it("does not start on an address that others can reach", async (test) => {
    await expect(startGateway(await anotherRuntime(test, { HOST: "0.0.0.0" }))).rejects.toMatchObject({
      name: "LonglineError",
      message: expect.stringContaining("LONGLINE_API_KEY"),
    });
  });
});

describe.concurrent("a gateway with a key", () => {
  it("asks for it on the API, from any origin, and not on probes", async (test) => {
    const gateway = await startGateway(await anotherRuntime(test, { LONGLINE_API_KEY: "secret" }));
    test.onTestFinished(() => gateway.stop());
    const { get } = createApi(gateway.url);
    const answers = await Promise.all([
      get("/v2/crawl/active"),
      get("/v2/crawl/active", { authorization: "Bearer wrong" }),
      get("/v2/crawl/active", { "x-api-key": "secret", origin: "https://page.test" }),
      ...["/healthz", "/readyz", "/metrics"].map((path) => get(path)),
    ]);
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 200, 200, 200, 200]);
    expect(answers.filter(({ headers }) => !headers.has("x-request-id"))).toEqual([]);
    expect((await get("/metrics")).text).toContain('route="/v2/crawl/active",status="401"} 2');
  });
});

describe.concurrent("a request that cannot be served", () => {
  it.each([
    ["has no route", 404, ["GET /nowhere HTTP/1.1", "Host: localhost"]],
    ["has the wrong method", 405, ["TRACE /v2/scrape HTTP/1.1", "Host: localhost"]],
    ["has no body", 400, ["POST /v2/scrape HTTP/1.1", "Host: localhost"]],
    ["has no Host", 400, ["GET /healthz HTTP/1.1"]],
    ["has a broken Host", 400, ["GET /healthz HTTP/1.1", "Host: a b"]],
    ["is not HTTP", 400, ["hello"]],
    ["has huge headers", 431, ["GET /healthz HTTP/1.1", "Host: localhost", `Cookie: ${"x".repeat(20_000)}`]],
    ["announces a huge body", 413, ["POST /v2/batch/scrape HTTP/1.1", "Host: localhost", "Content-Length: 99999999"]],
    ["is half a WebSocket handshake", 400, ["GET /v2/crawl/1 HTTP/1.1", "Host: localhost", "Upgrade: websocket"]],
  ])("because it %s is a %i with the envelope and a request id", async (_why, status, lines) => {
    expect(await sendRaw(...lines)).toMatch(new RegExp(`^HTTP/1.1 ${status}.*x-request-id: .*"success":false`, "is"));
  });

  it("because its body of unknown length grows too large is a 413", async () => {
    const body = ReadableStream.from(Array(33).fill(new Uint8Array(65_536).fill(32)));
    expect((await fetch(`${url}/v2/scrape`, { method: "POST", body, duplex: "half" })).status).toBe(413);
  });
});

describe.concurrent("connections", () => {
  it("are kept alive for longer than a load balancer's minute", async () => {
    expect((await api.get("/healthz")).headers.get("keep-alive")).toBe("timeout=75");
  });

  it("are closed on stop when idle, and after their answer when busy", async (test) => {
    const gateway = await startGateway(await anotherRuntime(test, { LONGLINE_SHUTDOWN_SECONDS: "3600" }));
    const [unused, idle] = [await openSocket(gateway.url), await openSocket(gateway.url)];
    idle.write("GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n");
    await once(idle, "data");
    const held = gate();
    const site = await startSite({ "/": held.hold(page("Home")) });
    const busy = createApi(gateway.url).post("/v2/scrape", { url: site.url() });
    await held.reached;

    const stopped = gateway.stop();
    await Promise.all([unused, idle].map((socket) => once(socket.resume(), "close")));
    await expect(openSocket(gateway.url)).rejects.toMatchObject({ code: "ECONNREFUSED" });

    held.release();
    const { status, headers } = await busy;
    expect([status, headers.get("connection")]).toEqual([200, "close"]);
    await stopped;
  });
});

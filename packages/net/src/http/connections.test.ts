import { describe, expect, it, onTestFinished } from "vitest";
import { createConnections } from "./connections.ts";
import { explainFailure } from "./failures.ts";
import { serve, serveRaw, testClient } from "./fixtures/sites.ts";
import { directRoute } from "./route.ts";

async function visitOrigins(count, options) {
  const site = await serveRaw((socket) => socket.write("HTTP/1.1 200 OK\r\ncontent-length: 0\r\n\r\n"));
  const route = directRoute(testClient().guard, { verifyTls: true });
  const connections = createConnections(options);
  onTestFinished(connections.close);
  for (let index = 0; index < count; index++) {
    const url = new URL(`http://site${index}.test:${site.port}`);
    const endpoint = { url, host: url.host, tls: "strict", protocol: "http/1.1" };
    const { channel, release } = await connections.acquire(endpoint, route, new AbortController().signal);
    const request = { method: "GET", path: "/", host: url.host, fields: [] };
    await new Promise((onEnd, onError) => channel.send(request, { onHead() {}, onEnd, onError }));
    release(true);
  }
  return { site, connections };
}

describe("connections to many origins", () => {
  it("leave nothing behind once idle", async () => {
    const { connections } = await visitOrigins(20, { idleMs: 20 });
    await expect.poll(connections.size, { timeout: 20_000 }).toEqual({ connections: 0, idleOrigins: 0 });
  });

  it("are capped while idle", async () => {
    const { connections } = await visitOrigins(20, { maxIdle: 3 });
    expect(connections.size().connections).toBeLessThanOrEqual(3);
  });

  it("all close with the pool", async () => {
    const { site, connections } = await visitOrigins(3);
    await connections.close();
    expect(connections.size()).toEqual({ connections: 0, idleOrigins: 0 });
    await expect.poll(site.open, { timeout: 20_000 }).toBe(0);
  });
});

it.each([
  ["ECONNREFUSED", "connection_failed", "refused"],
  ["ETIMEDOUT", "timeout", "timed out"],
  ["CERT_HAS_EXPIRED", "tls_failed", "CERT_HAS_EXPIRED"],
  ["ERR_TLS_CERT_ALTNAME_INVALID", "tls_failed", "skipTlsVerification"],
])("a connection that fails with %s is %s", (code, expected, words) => {
  const error = explainFailure(Object.assign(new Error(), { code }), "site.test");
  expect(error).toMatchObject({ code: expected, message: expect.stringContaining(words) });
});

it("closes the connection after the last request to a site, but not between its redirects", async () => {
  const site = await serve(({ url }, response) => {
    response.writeHead(url === "/old" ? 302 : 200, { location: "/new", "content-length": 0 }).end();
  });
  const { get } = testClient();
  expect(await get(`${site.origin}/old`, { isLastToSite: true })).toMatchObject({ status: 200, redirects: 1 });
  expect(site.accepted()).toBe(1);
  await get(site.origin);
  expect(site.accepted()).toBe(2);
});

import { inspect } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { startProxy, trustProxies } from "../../../../test/support/proxy.ts";
import { createGuard } from "../guard/guard.ts";
import { serve, serveRaw, serveTls, testClient } from "../http/fixtures/sites.ts";
import { createDialer } from "./dial.ts";

const echo = ({ socket, headers, url }, response) =>
  response.end(JSON.stringify({ from: socket.remoteAddress, url, headers }));
const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

async function proxied(scheme) {
  const proxy = await startProxy(scheme);
  onTestFinished(proxy.close);
  if (scheme === "https") onTestFinished(trustProxies());
  const client = testClient();
  const get = (url, options = {}) =>
    client.get(url, { proxy: new URL(proxy.url), skipTlsVerification: true, ...options });
  return { proxy, get };
}

describe.each(["http", "https", "socks5", "socks5h"])("a %s proxy", (scheme) => {
  it.each([
    ["HTTP", serve],
    ["HTTPS", serveTls],
  ])("carries %s on one connection, and keeps its login from the site", async (_name, start) => {
    const [{ proxy, get }, site] = [await proxied(scheme), await start(echo)];
    for (const path of ["/a?b", "/c"]) {
      const seen = JSON.parse((await get(site.origin.replace("127.0.0.1", "site.test") + path)).body);
      expect(seen).toMatchObject({ from: proxy.exit, url: path, headers: { host: `site.test:${site.port}` } });
      expect(seen.headers).not.toHaveProperty("proxy-authorization");
      expect(proxy.passed[0]).toContain(scheme === "socks5" ? "127.0.0.1" : "site.test");
    }
    expect(proxy.accepted()).toBe(1);
  });

  it.each([
    ["dead", "close"],
    ["refusing the login", "revokeLogin"],
  ])("is blamed when %s, by host and port alone", async (_name, breakIt) => {
    const { proxy, get } = await proxied(scheme);
    proxy[breakIt]();
    for (const site of [await serve(echo), await serveTls(echo)]) {
      const error = await failureOf(get(site.origin));
      expect(error).toMatchObject({ code: "proxy_failed", message: expect.stringContaining(proxy.address) });
      expect(inspect(error, { depth: null })).not.toContain(proxy.secret);
      expect(site.accepted()).toBe(0);
    }
  });

  it("is not blamed for a target that is down, hangs up or answers 407", async () => {
    const { get } = await proxied(scheme);
    const down = await startProxy("https");
    down.close();
    await expect(get(`https://${down.address}`)).rejects.toMatchObject({
      code: "connection_failed",
    });
    const rude = await serveRaw((socket) => socket.destroy());
    await expect(get(`https://127.0.0.1:${rude.port}`)).rejects.toMatchObject({ code: "connection_failed" });
    const posing = await serve((_request, response) => response.writeHead(407).end());
    expect((await get(posing.origin)).status).toBe(407);
  });

  it("is never asked for a barred address, name or domain", async () => {
    const [{ proxy }, site] = [await proxied(scheme), await serve(echo)];
    const { get } = testClient({ allowNetworks: [] });
    for (const host of ["127.0.0.1", "site.test", "blocked.test"]) {
      const asking = get(`http://${host}:${site.port}`, { proxy: new URL(proxy.url) });
      await expect(asking).rejects.toMatchObject({ code: "url_blocked" });
    }
    expect(proxy.passed).toEqual([]);
  });

  it("resolves a name that is unknown here", async () => {
    const [{ get }, site] = [await proxied(scheme), await serve(echo)];
    expect((await get(`http://missing.test:${site.port}`)).status).toBe(200);
  });
});

it("shares no connection between two proxies, or with direct requests", async () => {
  const [first, second, site] = [await proxied("socks5"), await proxied("socks5"), await serve(echo)];
  const from = async (proxy) => JSON.parse((await first.get(site.origin, { proxy })).body).from;
  expect(await from(undefined)).toBe("127.0.0.1");
  for (const { proxy } of [first, second]) expect(await from(new URL(proxy.url))).toBe(proxy.exit);
});

it("checks the certificates of the site and of the proxy, and skips only the site's", async () => {
  const [{ get }, site, untrusted] = [await proxied("http"), await serveTls(echo), await startProxy("https")];
  onTestFinished(untrusted.close);
  await expect(get(site.origin, { skipTlsVerification: false })).rejects.toMatchObject({ code: "tls_failed" });
  await expect(get(site.origin, { proxy: new URL(untrusted.url) })).rejects.toMatchObject({ code: "proxy_failed" });
});

it("refuses a name if any of its addresses is barred, since the proxy may pick that one", async () => {
  const addresses = ["127.0.0.1", "127.0.0.2"].map((address) => ({ address, family: 4 }));
  const guard = createGuard({ allowNetworks: ["127.0.0.1/32"], blockedDomains: [] }, async () => addresses);
  await expect(guard.checkName("site.test")).rejects.toMatchObject({ code: "url_blocked" });
});

it("blames an HTTP proxy for hanging up only if it answers nothing else either", async () => {
  const dead = await serveRaw((socket) => socket.destroy());
  // Node hangs up on a CONNECT that has no listener.
  const curt = await serve((_request, response) => response.end());
  const ask = ({ origin }) => testClient().get("https://site.test", { proxy: new URL(origin) });
  await expect(ask(dead)).rejects.toMatchObject({ code: "proxy_failed" });
  await expect(ask(curt)).rejects.toMatchObject({ code: "connection_failed" });
});

describe("silence", () => {
  const tunnel = (proxy) =>
    createDialer(testClient().guard, new URL(proxy), { answerMs: 300 }).tunnel(
      new URL("https://site.test"),
      new AbortController().signal,
    );

  it.each(["http", "https", "socks5"])("from a %s proxy that has hung is its failure", async (scheme) => {
    const { port } = await serveRaw(() => {});
    await expect(tunnel(`${scheme}://127.0.0.1:${port}`)).rejects.toMatchObject({ code: "proxy_failed" });
  });

  it("from an HTTP proxy that waits for a slow target is not", async () => {
    const sockets = [];
    const { origin } = await serveRaw((socket) => {
      if (sockets.push(socket) === 1) return;
      socket.end("HTTP/1.1 400 Bad Request\r\n\r\n");
      setTimeout(() => sockets[0].write("HTTP/1.1 200 OK\r\n\r\n"), 400);
    });
    expect((await tunnel(origin)).destroyed).toBe(false);
  });

  it("is not held against a proxy while this process is too busy to listen", async () => {
    const [{ proxy }, site] = [await proxied("socks5"), await serve(echo)];
    const dialer = createDialer(testClient().guard, new URL(proxy.url), { answerMs: 300 });
    const dialling = dialer.tunnel(new URL(site.origin), new AbortController().signal);
    await new Promise(setImmediate);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    expect((await dialling).destroyed).toBe(false);
  });

  it("until the request's deadline leaves no socket open", async () => {
    const proxy = await serveRaw(() => {});
    const asking = testClient().get("https://site.test", { proxy: new URL(proxy.origin), timeoutMs: 200 });
    await expect(asking).rejects.toMatchObject({ code: "timeout" });
    await expect.poll(proxy.open).toBe(0);
  });
});

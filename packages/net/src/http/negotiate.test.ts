import { createSecureServer } from "node:http2";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { startProxy, trustProxies } from "../../../../test/support/proxy.ts";
import { createApiFetch } from "./api-fetch.ts";
import { bytesOf, headOf, PAGE } from "./fixtures/odd-answers.ts";
import { certificate, listen, testClient } from "./fixtures/sites.ts";
import { ANY_CIPHER, readFixture, SMALL_KEY, serverFromBeforeSecureRenegotiation } from "./fixtures/tls-servers.ts";

const UNVERIFIED = { skipTlsVerification: true };
const TLS_1_0 = { minVersion: "TLSv1", maxVersion: "TLSv1", ciphers: ANY_CIPHER };
const SMALL = { key: SMALL_KEY, cert: SMALL_KEY, maxVersion: "TLSv1.2", ciphers: ANY_CIPHER };
const sendPage = (_request, response) => response.end(PAGE);
const oldServer = (options) => https.createServer({ ...certificate, ...options }, sendPage);

async function proxyOption(scheme) {
  if (scheme === "no") return {};
  const proxy = await startProxy(scheme);
  onTestFinished(() => proxy.close());
  return { proxy: new URL(proxy.url) };
}

describe.each([
  ["TLS 1.0", () => oldServer(TLS_1_0)],
  ["TLS 1.1", () => oldServer({ ...TLS_1_0, minVersion: "TLSv1.1", maxVersion: "TLSv1.1" })],
  [
    "a small Diffie-Hellman group",
    () => oldServer({ ...SMALL, dhparam: SMALL_KEY, ciphers: "DHE-RSA-AES128-SHA:@SECLEVEL=0" }),
  ],
  [
    "signatures by SHA-1",
    () => oldServer({ ...SMALL, sigalgs: "RSA+SHA1", ciphers: "ECDHE-RSA-AES128-SHA:@SECLEVEL=0" }),
  ],
  ["no secure renegotiation", () => serverFromBeforeSecureRenegotiation(bytesOf(headOf(), PAGE))],
])("a server with %s", (_title, create) => {
  it.each(["no", "http", "socks5"])("gives its page through %s proxy, for one token", async (scheme) => {
    const site = await listen(create(), "https");
    const options = { ...UNVERIFIED, ...(await proxyOption(scheme)), beforeRedirect: vi.fn() };
    const { body, warnings } = await testClient().get(site.origin, options);
    expect([String(body), warnings, options.beforeRedirect.mock.calls]).toEqual([String(PAGE), undefined, []]);
  });
});

describe("old TLS", () => {
  it("is remembered for the site", async () => {
    const [site, { get }] = [await listen(oldServer(TLS_1_0), "https"), testClient()];
    for (const _ of [1, 2, 3]) await get(site.origin, { ...UNVERIFIED, isLastToSite: true });
    expect(site.accepted()).toBe(4);
  });

  it("still needs a certificate that is trusted and for the host", async () => {
    const { port, origin } = await listen(oldServer(TLS_1_0), "https");
    await expect(testClient().get(origin)).rejects.toThrow("SELF_SIGNED");
    onTestFinished(trustProxies());
    const { get } = testClient();
    expect((await get(origin)).status).toBe(200);
    await expect(get(`https://other.test:${port}`)).rejects.toThrow("ALTNAME_INVALID");
  });

  it.each([
    ["a small key", { key: SMALL_KEY, cert: SMALL_KEY }, "CERT_KEY_TOO_SMALL"],
    ["a signature by SHA-1", { cert: readFixture("sha1-cert.pem") }, "CERT_SIGNATURE_TOO_WEAK"],
  ])("does not make a certificate with %s pass", async (_title, weak, code) => {
    onTestFinished(trustProxies());
    tls.setDefaultCACertificates([String(certificate.cert), /-+BEGIN CERT.*END CERTIFICATE-+/s.exec(SMALL_KEY)[0]]);
    const server = oldServer({ ...TLS_1_0, ...weak });
    const asked = vi.fn();
    const site = await listen(server.on("request", asked), "https");
    await expect(testClient().get(site.origin)).rejects.toMatchObject({
      code: "tls_failed",
      message: expect.stringContaining(code),
    });
    expect(asked).not.toHaveBeenCalled();
  });

  it.each([
    ["TLS 1.0", () => oldServer(TLS_1_0), /PROTOCOL/],
    ["no secure renegotiation", () => serverFromBeforeSecureRenegotiation(bytesOf(headOf(), PAGE)), /RENEGOTIATION/],
  ])("is refused to webhooks and APIs, even after a page: %s", async (_title, create, reason) => {
    onTestFinished(trustProxies());
    const [site, { get, post }, api] = [await listen(create(), "https"), testClient(), createApiFetch({})];
    onTestFinished(api.close);
    await get(site.origin, UNVERIFIED);
    await expect(post({ url: new URL(site.origin), body: "{}", timeoutMs: 60_000 })).rejects.toThrow(reason);
    await expect(api.fetch(site.origin)).rejects.toMatchObject({ cause: { code: expect.stringMatching(reason) } });
  });
});

/** Meets HTTP/1.1 with `refuse`, or without it fails the handshake. `versions` lists the requests. */
async function http2Site(refuse, respond = sendPage) {
  const versions = [];
  const server = createSecureServer({ ...certificate, allowHTTP1: Boolean(refuse) }, (request, response) => {
    versions.push(request.httpVersion);
    if (request.httpVersion === "2.0") respond(request, response);
    else refuse(response);
  });
  return { ...(await listen(server, "https")), versions };
}

describe.each([
  ["refuses in the handshake", undefined],
  ["answers 426", (response) => response.writeHead(426, { upgrade: "HTTP/2" }).end()],
  ["answers 505", (response) => response.writeHead(505).end()],
  ["only closes", (response) => response.socket.end()],
  ["sends its settings", (response) => response.socket.end(Buffer.from([0, 0, 0, 4, 0, 0, 0, 0, 0]))],
])("a site with only HTTP/2 that %s", (_title, refuse) => {
  it.each(["no", "http", "socks5"])(
    "is found out once through %s proxy, and each request is paid for",
    async (scheme) => {
      const [site, { get }] = [await http2Site(refuse), testClient()];
      const options = { ...UNVERIFIED, ...(await proxyOption(scheme)), beforeRedirect: vi.fn(async () => true) };
      for (const _ of [1, 2])
        expect(await get(site.origin, options)).toMatchObject({ status: 200, body: PAGE, redirects: 0 });
      expect([site.versions, site.accepted()]).toEqual([[...(refuse ? ["1.1"] : []), "2.0", "2.0"], 2]);
      expect(options.beforeRedirect.mock.calls.map(([, hop]) => hop.isRepeat)).toEqual(refuse ? [true] : []);
    },
  );
});

describe("HTTP/2", () => {
  it("is not tried without a token, but is remembered", async () => {
    const [site, { get }] = [await http2Site((response) => response.writeHead(505).end()), testClient()];
    const options = { ...UNVERIFIED, beforeRedirect: async () => false };
    expect(await get(site.origin, options)).toEqual({ kind: "stopped", url: new URL(site.origin), redirects: 0 });
    expect([(await get(site.origin, options)).status, site.versions]).toEqual([200, ["1.1", "2.0"]]);
  });

  it.each([
    [200, {}],
    [403, {}],
    [426, { upgrade: "websocket" }],
  ])("is not tried after a %i with %j", async (status, headers) => {
    const site = await http2Site((response) => response.writeHead(status, headers).end());
    expect((await testClient().get(site.origin, UNVERIFIED)).status).toBe(status);
    expect([site.versions, site.accepted()]).toEqual([["1.1"], 1]);
  });

  it("leaves a 505 as it is when the site has no HTTP/2", async () => {
    const handler = vi.fn((_request, response) => response.writeHead(505).end());
    const site = await listen(https.createServer(certificate, handler), "https");
    expect([(await testClient().get(site.origin, UNVERIFIED)).status, handler.mock.calls.length]).toEqual([505, 1]);
  });

  it("is given up when it fails, for a site that only once lost an answer", async () => {
    const meetings = [(response) => response.socket.end(), (response) => response.end()];
    const site = await http2Site(
      (response) => meetings.shift()(response),
      ({ stream }) => stream.close(13),
    );
    const { get } = testClient();
    await expect(get(site.origin, UNVERIFIED)).rejects.toMatchObject({ code: "connection_failed" });
    expect([(await get(site.origin, UNVERIFIED)).status, site.versions]).toEqual([200, ["1.1", "2.0", "1.1"]]);
  });

  it("takes empty answers, and a large one that waits for memory, on one connection", async () => {
    const site = await http2Site(undefined, ({ url }, response) =>
      url === "/large" ? response.end(Buffer.alloc(3_000_000)) : response.writeHead(Number(url.slice(1))).end(),
    );
    const memory = { reserve: () => sleep(10), resize() {}, isScarce: () => false };
    const { get } = testClient();
    const seen = [];
    for (const path of ["/200", "/204", "/large", "/304"]) {
      const { body, warnings } = await get(site.origin + path, { ...UNVERIFIED, memory });
      seen.push(warnings ?? body.length);
    }
    expect([seen, site.accepted()]).toEqual([[0, 0, 3_000_000, 0], 2]);
  });

  it("verifies the certificate", async () => {
    await expect(testClient().get((await http2Site()).origin)).rejects.toThrow("SELF_SIGNED");
  });

  it("carries headers, redirects, cookies and large compressed bodies, within the limit", async () => {
    const site = await http2Site(undefined, ({ url, headers }, response) => {
      if (url === "/") return response.writeHead(302, { location: "/end", "set-cookie": ["a=1", "b=2"] }).end("moved");
      const body = `${headers.cookie} ${headers["x-tag"]} `.padEnd(2_000_000, ".");
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(body, { level: 0 }));
    });
    const { get } = testClient();
    const { body } = await get(site.origin, { ...UNVERIFIED, headers: { "X-Tag": "mine" } });
    expect([body.toString("utf8", 0, 13), body.length]).toEqual(["a=1; b=2 mine", 2_000_000]);
    await expect(get(site.origin, { ...UNVERIFIED, maxBytes: 1_000 })).rejects.toMatchObject({
      code: "response_too_large",
    });
  });

  it.each([
    ["its stream", (response) => response.stream.destroy(new Error("broken"))],
    ["its session", (response) => response.stream.session.destroy()],
    ["too great a length", (response) => response.end()],
  ])("tells a whole page from half a one when it ends with %s", async (title, breakIt) => {
    const site = await http2Site(undefined, ({ url }, response) => {
      if (title.endsWith("length")) response.setHeader("content-length", 9_999);
      response.write(url === "/" ? PAGE : PAGE.subarray(0, 300), () => setTimeout(breakIt, 20, response));
    });
    const { get } = testClient();
    expect((await get(site.origin, UNVERIFIED)).body).toEqual(PAGE);
    await expect(get(`${site.origin}/half`, UNVERIFIED)).rejects.toMatchObject({ code: "connection_failed" });
  });

  it("closes the connection of a request that times out", async () => {
    const site = await http2Site(undefined, () => {});
    await expect(testClient().get(site.origin, { ...UNVERIFIED, timeoutMs: 300 })).rejects.toMatchObject({
      code: "timeout",
    });
    await expect.poll(site.open).toBe(0);
  });
});

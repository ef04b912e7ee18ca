import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { startProxy } from "../../../../test/support/proxy.ts";
import { CUT_SHORT, FAULTY_ENDINGS, ODD_HEADS, PAGE, play } from "../http/fixtures/odd-answers.ts";
import { serve, serveRaw, testClient } from "../http/fixtures/sites.ts";
import { startGuardProxy } from "./guard-proxy.ts";

const UPGRADE = { connection: "upgrade", upgrade: "websocket" };

async function setUp(scheme, guardOptions) {
  const upstream = scheme === "no" ? undefined : await startProxy(scheme);
  const guardProxy = await startGuardProxy(testClient(guardOptions).guard);
  onTestFinished(() => Promise.all([guardProxy.close(), upstream?.close()]));
  const session = guardProxy.open({ proxy: upstream && new URL(upstream.url) });

  function ask(method, path, { as = session, headers = {}, body } = {}) {
    const login = as && { "proxy-authorization": `Basic ${btoa(`${as.username}:${as.password}`)}` };
    const asking = request(guardProxy.server, { method, path, headers: { ...login, ...headers }, agent: false });
    return new Promise((resolve, reject) =>
      asking.on("response", resolve).on("connect", resolve).on("upgrade", resolve).on("error", reject).end(body),
    );
  }
  return { upstream, guardProxy, session, ask };
}

describe.each(["no", "http", "socks5"])("the browser's proxy, with %s proxy behind it", (scheme) => {
  it("passes on a request with its body, without the login, and the answer without a forged failure", async () => {
    const { ask, upstream } = await setUp(scheme);
    const site = await serve(async (incoming, response) => {
      const { socket, headers, url } = incoming;
      response.writeHead(201, { "set-cookie": ["a=1", "b=2"], "x-longline-failure": "1" });
      response.end(JSON.stringify([socket.remoteAddress, url, await text(incoming), headers["proxy-authorization"]]));
    });
    const answer = await ask("POST", `${site.origin}/form?a`, { body: "sent" });
    expect(answer).toMatchObject({ statusCode: 201, headers: { "set-cookie": ["a=1", "b=2"] } });
    expect(answer.headers).not.toHaveProperty("x-longline-failure");
    expect(JSON.parse(await text(answer))).toEqual([upstream?.exit ?? "127.0.0.1", "/form?a", "sent", null]);
  });

  it("makes tunnels and upgrades, which end with their session", async () => {
    const { ask, session, upstream } = await setUp(scheme);
    const site = await serveRaw((socket) =>
      socket.write("HTTP/1.1 101 Go\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n"),
    );
    const { socket } = await ask("CONNECT", `site.test:${site.port}`);
    socket.write("hello");
    expect(String(await once(socket, "data"))).toContain("101 Go");
    expect((await ask("GET", site.origin, { headers: UPGRADE })).statusCode).toBe(101);
    expect([site.open(), upstream?.passed.length ?? 2]).toEqual([2, 2]);

    session.close();
    await once(socket, "close");
    await expect.poll(site.open).toBe(0);
    expect((await ask("GET", site.origin)).statusCode).toBe(407);
  });

  it("refuses barred targets in every form, and tells only that session why", async () => {
    const { ask, session, guardProxy } = await setUp(scheme, { allowNetworks: [] });
    const site = await serve(() => {});
    for (const host of ["127.0.0.1", "site.test"].map((name) => `${name}:${site.port}`)) {
      for (const [url, ...asked] of [
        [`http://${host}/a#part`, "GET", `http://${host}/a`],
        [`http://${host}/b`, "GET", `http://${host}/b`, { headers: UPGRADE }],
        [`https://${host}/c`, "CONNECT", host],
      ]) {
        expect(await ask(...asked)).toMatchObject({ statusCode: 502, headers: { "x-longline-failure": "1" } });
        expect(session.failureAt(new URL(url))?.code).toBe("url_blocked");
        expect(guardProxy.open({}).failureAt(new URL(url))).toBeUndefined();
      }
    }
    expect(site.accepted()).toBe(0);
  });

  it("keeps a site's 407 from the browser, and forgets the failure once the URL works", async () => {
    const { ask, session } = await setUp(scheme);
    const statuses = [407, 200];
    const { origin } = await serve((_request, response) => response.writeHead(statuses.shift()).end());
    expect((await ask("GET", origin)).statusCode).toBe(502);
    expect(session.failureAt(new URL(origin))?.code).toBe("bad_response");
    expect((await ask("GET", origin)).statusCode).toBe(200);
    expect(session.failureAt(new URL(origin))).toBeUndefined();
  });
});

it.each(["close", "revokeLogin"])("remembers proxy_failed after the proxy behind it does %s", async (breakIt) => {
  const [{ ask, session, upstream }, site] = [await setUp("http"), await serve(() => {})];
  upstream[breakIt]();
  await ask("GET", site.origin);
  await ask("CONNECT", `127.0.0.1:${site.port}`);
  const codes = ["http", "https"].map(
    (scheme) => session.failureAt(new URL(`${scheme}://127.0.0.1:${site.port}`))?.code,
  );
  expect([...codes, site.accepted()]).toEqual(["proxy_failed", "proxy_failed", 0]);
});

it("cuts off an answer or a tunnel that brings too much, and counts anew for each page", async () => {
  const { ask, session } = await setUp("no");
  const site = await serve(({ url }, response) => response.end("x".repeat(Number(url.slice(1)))));
  const bodyOf = async (bytes) => text(await ask("GET", `${site.origin}/${bytes}`));
  const limits = { eachBytes: 200_000, totalBytes: 500_000 };

  session.limitBytes(limits);
  for (const _ of [1, 2]) expect(await bodyOf(200_000)).toHaveLength(200_000);
  expect(session.cut()).toBeUndefined();
  await bodyOf(200_000).catch(() => {});
  expect(session.cut()).toEqual({ host: `127.0.0.1:${site.port}`, limitBytes: 500_000 });

  session.limitBytes(limits);
  expect(session.cut()).toBeUndefined();
  await expect(bodyOf(2_000_000)).rejects.toThrow();
  expect(session.cut()?.limitBytes).toBe(200_000);

  session.limitBytes(limits);
  const { socket } = await ask("CONNECT", `127.0.0.1:${site.port}`);
  socket.write("GET /2000000 HTTP/1.1\r\nhost: site\r\n\r\n");
  expect((await text(socket)).length).toBeLessThan(300_000);
  expect(session.cut()?.limitBytes).toBe(200_000);
});

it("challenges a request with no login or a wrong one, and refuses one that names no target", async () => {
  const [{ ask, session }, site] = [await setUp("no"), await serve(() => {})];
  for (const as of [null, { ...session, password: "wrong" }]) {
    for (const answer of [
      await ask("GET", site.origin, { as }),
      await ask("CONNECT", `127.0.0.1:${site.port}`, { as }),
    ]) {
      expect(answer).toMatchObject({ statusCode: 407, headers: { "proxy-authenticate": 'Basic realm="Longline"' } });
    }
  }
  expect((await ask("GET", "/")).statusCode).toBe(400);
  expect(site.accepted()).toBe(0);
});

describe("a site that breaks the rules of HTTP", () => {
  const uncompressed = (answers) =>
    Object.entries(answers).filter(([, { bytes }]) => !bytes.includes("Content-Encoding"));
  const through = async (odd) => (await setUp("no")).ask("GET", (await serveRaw((socket) => play(socket, odd))).origin);

  it.each(uncompressed({ ...ODD_HEADS, ...FAULTY_ENDINGS }))("is passed on in valid HTTP: %s", async (_title, odd) => {
    expect(await text(await through(odd))).toBe(String(PAGE));
  });

  it.each(Object.entries(CUT_SHORT))("is not made to look whole after %s", async (_title, odd) => {
    await expect(text(await through(odd))).rejects.toMatchObject({ code: "ECONNRESET" });
  });

  it("keeps the bytes of a Location, and cannot forge a failure with an odd header", async () => {
    const head = "HTTP/1.1 302 Found\r\nLocation: /caf\xc3\xa9\r\nX-Longline-Failure : 1\r\nContent-Length: 0\r\n\r\n";
    const { headers } = await through({ bytes: Buffer.from(head, "latin1"), after: "stay" });
    expect([headers.location, headers["x-longline-failure"]]).toEqual(["/caf\xc3\xa9", undefined]);
  });

  it("cannot smuggle an answer to the next request", async () => {
    const framed = (body) =>
      `HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
    const answers = [framed("first") + framed("forged"), framed("second"), framed("third")];
    const [{ ask }, site] = [await setUp("no"), await serveRaw((socket) => socket.write(answers.shift()))];
    for (const body of ["first", "second", "third"]) expect(await text(await ask("GET", site.origin))).toBe(body);
    expect(site.accepted()).toBe(2);
  });
});

it("passes on a body that comes in chunks, and an answer to HEAD", async () => {
  const [{ ask }, site] = [
    await setUp("no"),
    await serve(async (incoming, response) => response.end(await text(incoming))),
  ];
  const chunked = { headers: { "transfer-encoding": "chunked" }, body: "sent" };
  expect(await text(await ask("POST", site.origin, chunked))).toBe("sent");
  expect((await ask("HEAD", site.origin)).statusCode).toBe(200);
});

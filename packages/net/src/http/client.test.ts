import { getEventListeners } from "node:events";
import { describe, expect, it, vi } from "vitest";
import { serve, serveRaw, serveTls, testClient } from "./fixtures/sites.ts";

const LONG_TIMEOUT = { timeout: 20_000 };
const failsWith = (promise, code) => expect(promise).rejects.toMatchObject({ name: "LonglineError", code });
const json = ({ body }) => JSON.parse(body.toString());
/** Redirects to `?to=`, setting each `?cookie=`; otherwise echoes the request. */
function echo(request, response) {
  const query = new URL(request.url, "http://site.test").searchParams;
  if (!query.has("to")) return response.end(JSON.stringify({ path: request.url, ...request.headers }));
  response.writeHead(302, { location: query.get("to"), "set-cookie": query.getAll("cookie") }).end("moved");
}
const via = (origin, to) => `${origin}/?to=${encodeURIComponent(to)}`;

describe("a response", () => {
  it("has its status, lower-case headers and body, after any early hints", async () => {
    const site = await serve((_request, response) => {
      response.writeEarlyHints({ link: "</a.css>; rel=preload" });
      response.writeHead(404, { "X-Tag": ["a", "b"], "Content-Type": ["text/html", "text/html"] }).end("gone");
    });
    expect(await testClient().get(`${site.origin}/a`)).toMatchObject({
      kind: "response",
      url: new URL(`${site.origin}/a`),
      status: 404,
      headers: { "x-tag": "a, b", "content-type": "text/html" },
      body: Buffer.from("gone"),
      redirects: 0,
    });
  });

  it("may end with the connection, and have large headers", async () => {
    const site = await serveRaw((socket) => socket.end(`HTTP/1.0 200 OK\r\nx-big: ${"a".repeat(40_000)}\r\n\r\nhello`));
    expect(String((await testClient().get(site.origin)).body)).toBe("hello");
  });

  it("leaves its connection for the next request, redirects included", async () => {
    const site = await serve(echo);
    const { get } = testClient();
    for (let round = 0; round < 3; round++) await get(via(site.origin, "/end"));
    expect(site.accepted()).toBe(1);
  });

  it("is not mixed up with others that run at once", async () => {
    const site = await serve(echo);
    const { get } = testClient();
    const paths = Array.from({ length: 40 }, (_, index) => `/${index}?`);
    const results = await Promise.all(paths.map((path) => get(via(site.origin, path))));
    expect(results.map((result) => json(result).path)).toEqual(paths);
  });
});

describe("request headers", () => {
  it("override defaults, and those about the connection do no harm", async () => {
    const site = await serve(echo);
    const harmful = { "Content-Length": "9", "Transfer-Encoding": "chunked", Upgrade: "h2c", Expect: "100-continue" };
    const headers = { ...harmful, "Keep-Alive": "5", "User-Agent": "Mine", "X-Name": "日本" };
    const seen = json(await testClient().get(via(site.origin, "/end"), { headers }));
    expect(seen).toMatchObject({ "user-agent": "Mine", "accept-encoding": "gzip, deflate, br, zstd" });
    expect(Buffer.from(seen["x-name"], "latin1").toString()).toBe("日本");
    expect(seen).not.toHaveProperty("content-length");
  });

  it.each([{ "a b": "x" }, { a: "x\r\nb: y" }])("are refused when malformed: %j", async (headers) => {
    const site = await serve(echo);
    await failsWith(testClient().get(site.origin, { headers }), "invalid_request");
  });

  it("carry credentials on the site and not off it", async () => {
    const { port } = await serve(echo);
    const headers = { Cookie: "a=1", Authorization: "Bearer t", "X-Tag": "x" };
    const seenAt = async (host) =>
      json(await testClient().get(via(`http://site.test:${port}`, `http://${host}:${port}/`), { headers }));
    expect(await seenAt("www.site.test")).toMatchObject({ cookie: "a=1", authorization: "Bearer t" });
    const elsewhere = await seenAt("other.test");
    expect([elsewhere.cookie, elsewhere.authorization, elsewhere["x-tag"]]).toEqual([undefined, undefined, undefined]);
  });

  it("carry a URL's login, which no result or error shows", async () => {
    const { port } = await serve(echo);
    const { get } = testClient();
    const start = via(`http://me:s%40cret%@site.test:${port}`, "/end");
    const result = await get(start);
    expect(json(result).authorization).toBe(`Basic ${btoa("me:s@cret%")}`);
    expect(result.url.href).toBe(`http://site.test:${port}/end`);
    expect((await get(start, { maxRedirects: 0 }).catch((error) => error)).message).not.toContain("cret");
  });
});

describe("redirects", () => {
  it.each([
    ["../b?x=1", "utf8", "/b?x=1"],
    ["/à é", "utf8", "/%C3%A0%20%C3%A9"],
    ["/é", "latin1", "/%E9"],
  ])("resolve %s sent as %s", async (location, encoding, path) => {
    const answers = [`301 Moved\r\nlocation: ${location}`, "200 OK"];
    const site = await serveRaw((socket) =>
      socket.write(`HTTP/1.1 ${answers.shift()}\r\ncontent-length: 0\r\n\r\n`, encoding),
    );
    const result = await testClient().get(`${site.origin}/a/a#part`);
    expect([result.url.href, result.redirects]).toEqual([`${site.origin}${path}#part`, 1]);
  });

  it("are responses when they have no Location", async () => {
    const site = await serve((_request, response) => response.writeHead(302).end("here"));
    expect(await testClient().get(site.origin)).toMatchObject({ status: 302, body: Buffer.from("here") });
  });

  it("do not wait for their own body", async () => {
    const end = await serve(echo);
    const site = await serve((_request, response) => response.writeHead(307, { location: end.origin }).write("..."));
    expect(await testClient().get(site.origin)).toMatchObject({ status: 200 });
  });

  it("carry the cookies set on the way, for that chain only", async () => {
    const site = await serve(echo);
    const { get } = testClient();
    const result = await get(`${via(site.origin, "/end")}&cookie=a=new&cookie=c=3`, {
      headers: { cookie: "a=1; b=2" },
    });
    expect(json(result).cookie).toBe("b=2; a=new; c=3");
    expect(json(await get(site.origin))).not.toHaveProperty("cookie");
  });

  it("are followed twenty times", async () => {
    const handler = vi.fn((_request, response) => response.writeHead(302, { location: "/" }).end());
    await failsWith(testClient().get((await serve(handler)).origin), "too_many_redirects");
    expect(handler).toHaveBeenCalledTimes(21);
  });

  it("to something that is no URL are a bad response", async () => {
    await failsWith(testClient().get(via((await serve(echo)).origin, "http://[bad")), "bad_response");
  });

  it("stop where beforeRedirect says, and pass on what it throws", async () => {
    const site = await serve(echo);
    const { get } = testClient();
    const start = via(site.origin, "/end");
    const stopped = await get(start, { beforeRedirect: async () => false });
    expect(stopped).toEqual({ kind: "stopped", url: new URL(`${site.origin}/end`), redirects: 1 });
    const mine = new Error("mine");
    await expect(get(start, { beforeRedirect: () => Promise.reject(mine) })).rejects.toBe(mine);
  });
});

describe("the guard", () => {
  it.each(["127.0.0.1", "site.test"])("stops a request to %s before it connects", async (host) => {
    const site = await serve(echo);
    await failsWith(testClient({ allowNetworks: [] }).get(`http://${host}:${site.port}/`), "url_blocked");
    expect(site.accepted()).toBe(0);
  });

  it("judges a redirect before beforeRedirect hears of it", async () => {
    const site = await serve(echo);
    const beforeRedirect = vi.fn();
    const start = via(site.origin, `http://blocked.test:${site.port}/`);
    await failsWith(testClient().get(start, { beforeRedirect }), "url_blocked");
    expect(beforeRedirect).not.toHaveBeenCalled();
  });

  it("judges what a redirect's name resolves to", async () => {
    const [site, barred] = [await serve(echo), await serve(echo)];
    const { get, guard } = testClient({ allowNetworks: [] });
    guard.checkUrl = () => {};
    await failsWith(get(via(site.origin, `http://inner.test:${barred.port}/`)), "url_blocked");
    expect([site.accepted(), barred.accepted()]).toEqual([1, 0]);
  });

  it("judges a Host header too", async () => {
    await failsWith(testClient().get((await serve(echo)).origin, { headers: { Host: "blocked.test" } }), "url_blocked");
  });
});

describe("failures", () => {
  it("tell a missing name", async () => {
    await failsWith(testClient().get("http://missing.test/"), "dns_not_found");
  });

  it.each([
    ["nothing", "", "connection_failed"],
    ["half a body", "HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nhalf", "connection_failed"],
    ["half a last body", "HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-length: 9\r\n\r\nhalf", "connection_failed"],
    [
      "half a chunk",
      "HTTP/1.1 200 OK\r\nconnection: close\r\ntransfer-encoding: chunked\r\n\r\n9\r\nhalf",
      "connection_failed",
    ],
    ["another protocol", "SSH-2.0-server\r\n", "bad_response"],
    ["endless headers", `HTTP/1.1 200 OK\r\nx: ${"a".repeat(270_000)}\r\n\r\n`, "bad_response"],
  ])("tell a server that sends %s", async (_title, answer, code) => {
    await failsWith(testClient().get((await serveRaw((socket) => socket.end(answer))).origin), code);
  });

  it("tell a stale connection, and the next request works", async () => {
    let count = 0;
    const site = await serve((request, response) =>
      ++count === 2 ? request.socket.resetAndDestroy() : response.end(),
    );
    const { get } = testClient();
    await get(site.origin);
    await failsWith(get(site.origin), "connection_failed");
    expect(await get(site.origin)).toMatchObject({ status: 200 });
  });

  it("tell an untrusted certificate, even just after a request that skipped the check", async () => {
    const site = await serveTls(echo);
    const { get } = testClient();
    expect(await get(site.origin, { skipTlsVerification: true })).toMatchObject({ status: 200 });
    await failsWith(get(site.origin), "tls_failed");
    await expect(get(site.origin)).rejects.toThrow("skipTlsVerification");
  });

  it("tell a port that does not speak TLS", async () => {
    await failsWith(testClient().get(`https://site.test:${(await serve(echo)).port}/`), "tls_failed");
  });

  it("tell a client that was closed, during a request or before", async () => {
    const { get, close } = testClient();
    const site = await serve(() => void close());
    await failsWith(get(site.origin), "connection_failed");
    await failsWith(get(site.origin), "connection_failed");
  });
});

describe("the deadline and the caller's signal", () => {
  it("end a body that trickles for ever", async () => {
    const site = await serve((_request, response) => {
      const timer = setInterval(() => response.write("."), 5);
      response.on("close", () => clearInterval(timer));
    });
    await failsWith(testClient().get(site.origin, { timeoutMs: 100 }), "timeout");
  });

  it("leave out the time spent in beforeRedirect, which only the caller can end", async () => {
    const caller = new AbortController();
    const reason = new Error("The caller left.");
    function beforeRedirect() {
      setTimeout(() => caller.abort(reason), 2_100);
      return new Promise(() => {});
    }
    const options = { timeoutMs: 2_000, signal: caller.signal, beforeRedirect };
    await expect(testClient().get(via((await serve(echo)).origin, "/next"), options)).rejects.toBe(reason);
  });

  it.each(["http", "https"])("throw the signal's reason and close a silent %s connection", async (scheme) => {
    const controller = new AbortController();
    const site = await serveRaw(() => controller.abort("enough"));
    const request = testClient().get(`${scheme}://127.0.0.1:${site.port}/`, { signal: controller.signal });
    await expect(request).rejects.toBe("enough");
    await expect.poll(site.open, LONG_TIMEOUT).toBe(0);
  });

  it("send nothing once aborted, and leave no listener behind", async () => {
    const site = await serve(echo);
    const { get } = testClient();
    await expect(get(site.origin, { signal: AbortSignal.abort("early") })).rejects.toBe("early");
    expect(site.accepted()).toBe(0);
    const { signal } = new AbortController();
    await get(site.origin, { signal });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

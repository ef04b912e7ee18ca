import type net from "node:net";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  answer,
  bytesOf,
  CUT_SHORT,
  chunkOf,
  FAULTY_ENDINGS,
  headOf,
  LEFT_OPEN,
  ODD_HEADS,
  PAGE,
  play,
  UNUSUAL_HEADS,
} from "./fixtures/odd-answers.ts";
import { serveRaw, testClient } from "./fixtures/sites.ts";
import { createAnswerReader } from "./wire/answer-reader.ts";

const playing = (odd) => serveRaw((socket) => play(socket, odd));
const fetchOdd = async (odd, options) => testClient().get((await playing(odd)).origin, options);
const withLines = (...lines) => answer("close", `HTTP/1.1 200 OK\r\n${lines.join("\r\n")}\r\n\r\nbody`);
const framed = (body) => `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

it.each([
  ...Object.entries(ODD_HEADS).map((entry) => [...entry, 2]),
  ...Object.entries(UNUSUAL_HEADS).map((entry) => [...entry, 1]),
])("reads an answer with %s, and reuses its connection only beyond doubt", async (_title, odd, connections) => {
  const [site, { get }] = [await playing(odd), testClient()];
  for (const _ of [1, 2]) {
    const result = await get(site.origin);
    expect([result.status, String(result.body), result.warnings]).toEqual([200, String(PAGE), undefined]);
    expect(result.headers["content-type"]).toContain("text/html");
  }
  expect(site.accepted()).toBe(connections);
});

it.each(Object.entries({ ...ODD_HEADS, ...UNUSUAL_HEADS }))("reads %s when it comes byte by byte", (_title, odd) => {
  const [chunks, events] = [[], []];
  const listener = {
    onHead: ({ status }) => events.push(status),
    onData: (chunk) => chunks.push(chunk),
    onEnd: ({ kind }) => events.push(kind),
    onError: (error) => events.push(error),
  };
  const reader = createAnswerReader(listener, { method: "GET", isFirstAnswer: true });
  for (let at = 0; at < odd.bytes.length; at++) reader.push(odd.bytes.subarray(at, at + 1));
  reader.close();
  expect([events, String(Buffer.concat(chunks))]).toEqual([[200, "clean"], String(PAGE)]);
});

describe("headers", () => {
  it.each([
    [["X-A: one;", "  two", "\tthree"], { "x-a": "one; two three" }],
    [["Bad Name: 1", " X-A: 2", "X-B : 3"], { "x-b": "3" }],
    [["X-A: a\x01b\0"], { "x-a": "a b" }],
    [["X-A: voil\xc3\xa0"], { "x-a": "voil\xc3\xa0" }],
    [["Constructor: 1", "__proto__: 2"], { constructor: "1" }],
    [["Content-Type: text/plain", "Content-Type: text/html"], { "content-type": "text/html" }],
    [
      ["Content-Type: text/html; charset=koi8-r", "Content-Type: text/html"],
      { "content-type": "text/html; charset=koi8-r" },
    ],
    [["Content-Type: text/plain; charset=koi8-r, text/html, */*"], { "content-type": "text/html" }],
    [['Content-Type: text/html; note="a, b/c"'], { "content-type": 'text/html; note="a, b/c"' }],
  ])("%j mean %j", async (lines, headers) => {
    expect({ ...(await fetchOdd(withLines(...lines))).headers }).toEqual(headers);
  });

  it("set no cookie that has a control character", async () => {
    const { cookies } = await fetchOdd(withLines("Set-Cookie: a=1\x012", "Set-Cookie : b=2"));
    expect(cookies.map(({ name }) => name)).toEqual(["b"]);
  });

  it.each([
    ["twice", "Location: /new\r\nLocation: /new\r\n\r\n", "/new"],
    ["with a control character", "Location: /a\x01b\r\n\r\n", "/a%01b"],
    ["with no empty line after it", "Location: /new\r\n", "/new"],
  ])("redirect with a Location %s", async (_title, rest, path) => {
    const answers = [`HTTP/1.1 302 Found\r\n${rest}`, framed("end")];
    const site = await serveRaw((socket) => socket.end(answers.shift()));
    expect((await testClient().get(site.origin)).url.pathname).toBe(path);
  });

  it.each([
    ["two different lengths", headOf("Content-Length: 4", "Content-Length: 5"), "bad_response"],
    ["a list of different lengths", headOf("Content-Length: 4, 5"), "bad_response"],
    ["a status of four digits", "HTTP/1.1 2000 OK\r\n\r\n", "bad_response"],
    ["a change of protocol", "HTTP/1.1 101 Go\r\n\r\n", "bad_response"],
    ["interim answers without end", "HTTP/1.1 100 Continue\r\n\r\n".repeat(11_000), "bad_response"],
    ["a line of junk first", `Warning: no module\r\n${framed("body")}`, "bad_response"],
    [
      "chunks that are all framing",
      headOf("Transfer-Encoding: chunked") + `1;${"x".repeat(9_000)}\r\na\r\n`.repeat(40),
      "bad_response",
    ],
    ["half a head", "HTTP/1.1 200 OK\r\nServer: box\r\n", "connection_failed"],
    ["half a Location", "HTTP/1.1 302 Found\r\nLocation: /ne", "connection_failed"],
  ])("fail with %s", async (_title, bytes, code) => {
    await expect(fetchOdd(answer("close", bytes))).rejects.toMatchObject({ code });
  });
});

describe("a faulty ending", () => {
  it.each(Object.entries(FAULTY_ENDINGS))("leaves a page whole: %s", async (_title, odd) => {
    const { body, warnings } = await fetchOdd(odd);
    expect([String(body), warnings]).toEqual([String(PAGE), undefined]);
  });

  it.each(Object.entries(CUT_SHORT))("is an error or a warning after %s", async (title, odd) => {
    const outcome = await fetchOdd(odd).then(
      ({ warnings }) => warnings?.[0],
      ({ code }) => code,
    );
    expect(outcome).toMatch(title.startsWith("half a page") ? /may be missing/ : /^(connection_failed|bad_response)$/);
  });

  it.each([
    ['{"tides":[1,2]}', true],
    ['{"tides":[1,2]', false],
    ['<?xml version="1.0"?><urlset><url></url></urlset>\n', true],
    ['<?xml version="1.0"?><urlset><url></url>', false],
    ["%PDF-1.7 objects\n%%EOF\n", true],
    ["%PDF-1.7 objects", false],
    ["<HTML><BODY>Old</BODY></HTML><!-- cached --><script>count()</script>\r\n", true],
    ["<!--[if IE]><html class=ie><![endif]--><html><body><p>Hi</p></body>", true],
    ["<html><body><p>Hi</p><!-- </html>", false],
    ["<html><body><textarea></html>", false],
    ["<html><body><p>Hi</p></html><div>More", false],
    ["<div><p>Hi</p></div>", false],
    ["User-agent: *\nDisallow: /a\n", false],
  ])("after %j is forgiven: %s", async (body, isWhole) => {
    const outcome = fetchOdd(answer("close", headOf("Content-Length: 999"), body));
    expect(
      await outcome.then(
        (result) => String(result.body),
        ({ code }) => code,
      ),
    ).toBe(isWhole ? body : "connection_failed");
  });

  it("leaves an error page its status", async () => {
    const result = await fetchOdd(answer("close", "HTTP/1.1 404 No\r\nContent-Length: 99\r\n\r\nNo such file"));
    expect([result.status, result.warnings?.length]).toEqual([404, 1]);
  });

  it("takes its validators from a page that may be incomplete", async () => {
    const { headers, warnings } = await fetchOdd(answer("reset", headOf('ETag: "1"'), "<p>Half"));
    expect([headers.etag, warnings?.length]).toEqual([undefined, 1]);
  });

  it("is seen when what lies beyond the length comes later", async () => {
    const site = await serveRaw((socket) => {
      socket.write(bytesOf(headOf("Content-Length: 300"), PAGE.subarray(0, 300)));
      setTimeout(() => socket.end(PAGE.subarray(300)), 30);
    });
    const { body, warnings } = await testClient().get(site.origin);
    expect([String(body), warnings]).toEqual([String(PAGE), undefined]);
  });

  it.each(["close", "stay"])("is not assumed for a page that ends in text (%s)", async (after) => {
    const { body, warnings } = await fetchOdd(answer(after, headOf("Content-Length: 11"), "<body>Ferry"));
    expect([String(body), warnings]).toEqual(["<body>Ferry", undefined]);
  });

  it("does not let a body beyond its length pass the limit", async () => {
    const odd = answer("close", headOf("Content-Length: 3"), "x".repeat(5_000));
    await expect(fetchOdd(odd, { maxBytes: 1_000 })).rejects.toMatchObject({ code: "response_too_large" });
  });
});

describe("a server that falls silent", () => {
  it("is not waited for after a whole document, and only a finished stream needs no warning", async () => {
    const results = await Promise.all(Object.values(LEFT_OPEN).map((odd) => fetchOdd(odd, { timeoutMs: 4_500 })));
    expect(results.map(({ body, warnings }) => [String(body), warnings?.length])).toEqual(
      Object.keys(LEFT_OPEN).map((title) => [String(PAGE), title.startsWith("gzip") ? undefined : 1]),
    );
  });

  it("is waited for in the middle of a page", async () => {
    const halves = [
      answer("stay", headOf(), "<html><p>Half</p>"),
      answer("stay", headOf("Content-Encoding: gzip"), gzipSync(PAGE).subarray(0, 150)),
    ];
    const codes = halves.map((odd) => fetchOdd(odd, { timeoutMs: 600 }).catch(({ code }) => code));
    expect(await Promise.all(codes)).toEqual(["timeout", "timeout"]);
  });

  it("may stream more of a page after </html>", async () => {
    const site = await serveRaw((socket) => {
      socket.write(bytesOf(headOf("Transfer-Encoding: chunked"), chunkOf(PAGE)));
      setTimeout(() => socket.write("4\r\nlate\r\n0\r\n\r\n"), 200);
    });
    expect(String((await testClient().get(site.origin)).body)).toBe(`${PAGE}late`);
  });
});

describe("a server that closes a kept connection as it is used again", () => {
  function answeringOnce(hangUp: (socket: net.Socket) => void) {
    const used = new Set<net.Socket>();
    return serveRaw((socket) => (used.has(socket) ? hangUp(socket) : used.add(socket) && socket.write(framed("page"))));
  }

  it.each(["end", "resetAndDestroy"])("by %s is asked once more, on a new one and for a token", async (hangUp) => {
    const [site, { get }, hops] = [await answeringOnce((socket) => socket[hangUp]()), testClient(), []];
    await Promise.all([get(site.origin), get(site.origin)]);
    const result = await get(site.origin, { beforeRedirect: async (_to, { isRepeat }) => hops.push(isRepeat) > 0 });
    expect([String(result.body), result.redirects, hops, site.accepted()]).toEqual(["page", 0, [true], 3]);
  });

  it("is not sent a post twice", async () => {
    const [site, { post }] = [await answeringOnce((socket) => socket.end()), testClient()];
    const request = { url: new URL(site.origin), body: "{}", timeoutMs: 60_000 };
    await post(request);
    await expect(post(request)).rejects.toMatchObject({ code: "connection_failed" });
  });
});

describe("a smuggled second answer", () => {
  const FORGED = framed("forged");

  it.each([
    ["a length", framed("first") + FORGED],
    ["a length that is too small", `HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nfirst${FORGED}`],
    ["chunks", `${headOf("Transfer-Encoding: chunked")}5\r\nfirst\r\n0\r\n\r\n${FORGED}`],
    ["a 204", `HTTP/1.1 204 No Content\r\n\r\n${FORGED}`],
  ])("that follows %s is given to no request", async (_title, first) => {
    const answers = [first, framed("second")];
    const [site, { get }] = [await serveRaw((socket) => socket.write(answers.shift())), testClient()];
    expect(String((await get(site.origin)).body)).not.toContain("forged");
    expect([String((await get(site.origin)).body), site.accepted()]).toEqual(["second", 2]);
  });

  it.each([
    ["a length beside chunks", `${headOf("Content-Length: 60", "Transfer-Encoding: chunked")}0\r\n\r\n`],
    ["a folded length", `${headOf("Content-Length: 0", "X-A: 1", " Content-Length: 44")}`],
    ["a misspelt coding", `${headOf("Content-Length: 0", "Transfer Encoding: chunked")}`],
    ["a 304 with a length", "HTTP/1.1 304 Not Modified\r\nContent-Length: 44\r\n\r\n"],
    ["chunks in HTTP/1.0", "HTTP/1.0 200 OK\r\nConnection: keep-alive\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n"],
  ])("that is held back after %s finds no request on its connection", async (_title, first) => {
    const used = new Set<net.Socket>();
    const site = await serveRaw((socket) => {
      const honest = used.size === 0 ? first : framed("second");
      socket.write(used.has(socket) ? FORGED : honest);
      used.add(socket);
    });
    const { get } = testClient();
    await get(site.origin);
    expect(String((await get(site.origin)).body)).toBe("second");
  });

  it("that comes on an idle connection closes it", async () => {
    const sockets = [];
    const site = await serveRaw((socket) => socket.write(framed(`answer ${sockets.push(socket)}`)));
    const { get } = testClient();
    await get(site.origin);
    sockets[0].write(FORGED);
    await expect.poll(site.open).toBe(0);
    expect(String((await get(site.origin)).body)).toBe("answer 2");
  });

  it("that comes after the rest of an earlier body is refused", async () => {
    const answers = [framed("fir"), `st${FORGED}`];
    const [site, { get }] = [await serveRaw((socket) => socket.write(answers.shift())), testClient()];
    await get(site.origin);
    await expect(get(site.origin)).rejects.toMatchObject({ code: "connection_failed" });
  });
});

it.each([
  ["no status code", "HTTP/1.1 OK\r\n\r\n", "bad_response"],
  ["no head", String(PAGE), "bad_response"],
  ["half its body", "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf", "connection_failed"],
])("a post is not taken as received by an answer with %s", async (_title, bytes, code) => {
  const url = new URL((await playing(answer("close", bytes))).origin);
  await expect(testClient().post({ url, body: "{}", timeoutMs: 60_000 })).rejects.toMatchObject({ code });
});

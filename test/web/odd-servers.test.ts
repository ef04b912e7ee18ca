import { createHash } from "node:crypto";
import { once } from "node:events";
import { createSecureServer } from "node:http2";
import https from "node:https";
import net from "node:net";
import tls from "node:tls";
import { afterAll, describe, expect, it } from "vitest";
import {
  answer,
  bytesOf,
  CUT_SHORT,
  FAULTY_ENDINGS,
  headOf,
  LAST_WORDS,
  ODD_HEADS,
  type OddAnswer,
  PAGE,
  play,
} from "../../packages/net/src/http/fixtures/odd-answers.ts";
import { certificate } from "../../packages/net/src/http/fixtures/sites.ts";
import { ANY_CIPHER } from "../../packages/net/src/http/fixtures/tls-servers.ts";
import { shell } from "../browser/app.ts";
import { freshHost } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster({}, { workers: ["fetcher", "renderer"] });

const IN_BROWSER = { renderJs: true };
const MISSING = answer("close", "HTTP/1.1 404 Not Found\r\n\r\n");
const closers = [];
afterAll(() => closers.forEach((close) => void close()));

async function listen(server: net.Server, scheme: string) {
  const host = freshHost();
  closers.push(() => server.close());
  server.on("connection", (socket) => closers.push(() => socket.on("error", () => {}).destroy()));
  await once(server.listen(0, host), "listening");
  return `${scheme}://${host}:${server.address().port}`;
}

/** Answers each path with its bytes. */
async function oddSite(answers: Record<string, OddAnswer | ((request: string) => OddAnswer)>, scheme = "http") {
  const paths: string[] = [];
  const serve = (socket) =>
    socket
      .on("error", () => {})
      .on("data", (data) => {
        const path = /^GET (\S+)/.exec(String(data))?.[1];
        if (!path) return;
        paths.push(path);
        const found = answers[path] ?? MISSING;
        play(socket, typeof found === "function" ? found(String(data)) : found);
      });
  const origin = await listen(
    scheme === "https" ? tls.createServer(certificate, serve) : net.createServer(serve),
    scheme,
  );
  return { origin, hits: (path = "/") => paths.filter((asked) => asked === path).length };
}

describe.concurrent("in the browser", LONG_TIMEOUT, () => {
  it.for([
    ["http", "a space in a name", 1],
    ["http", "too great a length", 1],
    ["http", "too small a length", 1],
    ["http", "plain text called gzip", 2],
    ["http", "gzip done twice", 2],
    ["https", "a folded header", 1],
    ["https", "a NUL", 2],
    ["https", "no last chunk", 2],
    ["https", "too small a length", 2],
    ["https", "too small a length for its gzip", 2],
  ])("a page over %s with %s is whole, after %i requests", async ([scheme, fault, requests]) => {
    const site = await oddSite({ "/": ODD_HEADS[fault] ?? FAULTY_ENDINGS[fault] }, scheme);
    const { markdown, warning, metadata } = await api.scrape(site.origin, IN_BROWSER);
    expect(markdown).toContain(LAST_WORDS);
    expect([warning, metadata.renderedWith, site.hits()]).toEqual([undefined, "playwright", requests]);
  });

  it.for(["http", "https"])(
    "an app over %s with a faulty ending runs, with its odd script and its cookie",
    async (scheme) => {
      const odd = (type, body) => answer("close", `HTTP/1.1 200 OK\nContent-Type: ${type}\nBad Name: 1\n\n`, body);
      const app = shell("").replace("</body>", '<script defer src="/app.js"></script></body>');
      const site = await oddSite(
        {
          "/": answer("close", headOf("Set-Cookie: seat=7", "Content-Length: 9999"), app),
          "/app.js": odd("text/javascript", 'fetch("/data").then((r) => r.text()).then((text) => show("<p>" + text))'),
          "/data": (request) => odd("text/plain", `Booked ${/seat=\d/.exec(request)}`),
        },
        scheme,
      );
      const { markdown, warning } = await api.scrape(site.origin, IN_BROWSER);
      expect([markdown.split("\n").at(-1), warning]).toEqual(["Booked seat=7", undefined]);
    },
  );

  it("a WebSocket with an odd handshake opens", async () => {
    function accept(request: string) {
      const key = /^sec-websocket-key: (\S+)/im.exec(request)[1];
      const proof = createHash("sha1").update(`${key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`).digest("base64");
      const head = `HTTP/1.1 101 Go\nUpgrade : websocket\nConnection: Upgrade\nBad Name: 1\nSec-WebSocket-Accept: ${proof}\n\n`;
      return answer("stay", head, "\x81\x09High tide");
    }
    const script = 'new WebSocket("ws://" + location.host + "/live").onmessage = ({ data }) => show("<p>" + data)';
    const site = await oddSite({ "/": answer("close", headOf(), shell(script)), "/live": accept });
    expect((await api.scrape(site.origin, IN_BROWSER)).markdown).toContain("High tide");
  });

  it.for([
    ["http", "half a gzip stream"],
    ["https", "half a gzip stream"],
    ["https", "half its length"],
  ])("a page over %s that has %s is an error", async ([scheme, fault]) => {
    const site = await oddSite({ "/": CUT_SHORT[fault] }, scheme);
    await expect(api.scrape(site.origin, IN_BROWSER)).rejects.toThrow(/is broken|before the answer was complete/);
  });

  it("a page over https with a flushed half of its gzip has a warning", async () => {
    const site = await oddSite({ "/": CUT_SHORT["half a page, flushed by gzip"] }, "https");
    expect((await api.scrape(site.origin, IN_BROWSER)).warning).toContain("may be missing");
  });

  function oldSite(script: string) {
    const old = { ...certificate, minVersion: "TLSv1", maxVersion: "TLSv1", ciphers: ANY_CIPHER };
    const app = shell("").replace("</body>", '<script src="/moved.js"></script></body>');
    const server = https.createServer(old, ({ url, headers }, response) => {
      if (url === "/moved.js") return response.writeHead(302, { location: "/app.js" }).end();
      if (url === "/app.js") return response.setHeader("content-type", "text/javascript").end(script);
      if (url === "/data") return response.end(`Booked ${headers.cookie} ${headers["x-deck"]}`);
      response.writeHead(200, { "content-type": "text/html", "set-cookie": "seat=7" }).end(app);
    });
    return listen(server, "https");
  }

  it("a page behind TLS 1.0 is rendered with its own scripts and data", async () => {
    const script =
      'fetch("/data", { headers: { "X-Deck": "B" } }).then((r) => r.text()).then((text) => show("<p>" + text))';
    const { markdown, warning } = await api.scrape(await oldSite(script), IN_BROWSER);
    expect([markdown.split("\n").at(-1), warning]).toEqual(["Booked seat=7 B", undefined]);
  });

  it("a page behind TLS 1.0 that posts says what it lacks", async () => {
    const script = 'fetch("/data", { method: "POST" }).catch(() => show("<p>Arrived</p>"))';
    const { markdown, warning } = await api.scrape(await oldSite(script), IN_BROWSER);
    expect([markdown.includes("Arrived"), warning]).toEqual([true, expect.stringContaining("old TLS")]);
  });
});

describe.concurrent("over plain HTTP", LONG_TIMEOUT, () => {
  it.for([
    [FAULTY_ENDINGS["no last chunk"], undefined, 1],
    [CUT_SHORT["half a page and a reset"], expect.stringContaining("may be missing"), 2],
  ])("only a page that is whole is cached (%#)", async ([odd, warning, requests]) => {
    const site = await oddSite({ "/": odd });
    for (const _ of [1, 2]) {
      expect((await api.scrape(site.origin, { maxAge: 60_000, renderJs: false })).warning).toEqual(warning);
    }
    expect(site.hits()).toBe(requests);
  });

  it("a crawl of a site with only HTTP/2 obeys its robots.txt, reads its sitemap, and is refused once", async () => {
    const refused = [];
    const server = createSecureServer({ ...certificate, allowHTTP1: true }, ({ url, httpVersion }, response) => {
      if (httpVersion !== "2.0") return refused.push(url) && response.writeHead(505).end();
      const listed = ["/listed", "/private"].map((path) => `<url><loc>${origin}${path}</loc></url>`).join("");
      if (url === "/robots.txt") return response.end("User-agent: *\nDisallow: /private");
      if (url === "/sitemap.xml") return response.end(`<urlset>${listed}</urlset>`);
      response.setHeader("content-type", "text/html");
      response.end(bytesOf(PAGE, `<p>This is ${url}</p>`));
    });
    const origin = await listen(server, "https");
    const { documents } = await api.crawl(origin);
    expect(documents.map(({ metadata }) => new URL(metadata.url).pathname).sort()).toEqual(["/", "/listed"]);
    expect(refused).toEqual(["/robots.txt"]);
  });
});

import { once } from "node:events";
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  anyPage,
  file,
  freshHost,
  type Handler,
  hang,
  inTurn,
  page,
  type Route,
  redirect,
  refusingUrl,
  startSite,
  status,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster({ LONGLINE_FETCH_ATTEMPTS: "2" });

const RULES = "User-agent: *\nDisallow: /private\n";
const siteWith = (robotsTxt: Route) =>
  startSite({ "/robots.txt": robotsTxt, "/": page("Home", ["/private", "/open"]), "*": anyPage });
const raw =
  (text: string): Handler =>
  (_, response) => {
    response.socket?.end(text);
    return hang(_, response);
  };
const TOO_LONG = "HTTP/1.1 200 OK\r\nContent-Length: 90\r\n\r\n";
const CHECK = "<!doctype html><title>Just a moment...</title><script>window._cf_chl_opt = {}</script>";
const CLOSED = await refusingUrl("/robots.txt");

describe.concurrent("a robots.txt that cannot be read", () => {
  it.for<[string, Route, string]>([
    ["is cut short", raw("HTTP/1.1 200 OK\r\nContent-Length: 90\r\n\r\nUser-agent: *\n"), "closed the connection"],
    ["is cut within a line", raw(`${TOO_LONG}${RULES}Disal`), "closed the connection"],
    ["has no valid status", raw("HTTP/1.1 abc\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n"), "HTTP"],
    ["is badly compressed", { headers: { "content-encoding": "gzip" }, body: gzipSync(RULES).subarray(0, 24) }, "gzip"],
    ["never comes", hang, "did not finish answering"],
    ["is a 500", status(500), "answered 500"],
    ["is a 429", status(429), "answered 429"],
    ["is a 408", status(408), "answered 408"],
    ["redirects to nowhere", status(302), "answered 302"],
    ["redirects to itself", redirect("/robots.txt"), "redirected too many times"],
    ["redirects to a host that is down", redirect(CLOSED), "refused the connection"],
  ])("as it %s allows nothing, and the error names the cause and the option", async ([, answer, cause]) => {
    const site = await siteWith(answer);

    const { errors } = await api.crawl(site.url(), answer === hang ? { scrapeOptions: { timeout: 1_000 } } : {});

    expect(errors).toMatchObject([{ url: site.url(), code: "ROBOTS_UNAVAILABLE" }]);
    expect(errors[0].error).toMatch(new RegExp(`robots.txt could not be read.*${cause}.*ignoreRobotsTxt`));
    expect(site.pagePaths()).toEqual([]);
  });

  it("does not keep other jobs from the site, nor a crawl with ignoreRobotsTxt", async () => {
    const site = await siteWith(status(302));
    await Promise.all(Array.from({ length: 6 }, () => api.crawl(site.url())));

    expect((await api.scrape(site.url("/open"))).metadata.statusCode).toBe(200);
    expect((await api.crawl(site.url(), { ignoreRobotsTxt: true })).paths).toEqual(["/", "/open", "/private"]);
  });

  it("as a check stands in its place with status 200 gives no page", async () => {
    const site = await siteWith({ headers: { "cf-mitigated": "challenge" }, body: CHECK });

    expect(await api.crawl(site.url())).toMatchObject({
      paths: [],
      errors: [{ code: "ROBOTS_UNAVAILABLE", error: expect.stringMatching(/check.*ignoreRobotsTxt/) }],
    });
    expect([site.hits("/open"), site.hits("/private")]).toEqual([0, 0]);
  });

  it("is not blamed when the whole site is down", async () => {
    const { errors } = await api.crawl(await refusingUrl());

    expect(errors).toMatchObject([{ code: "SCRAPE_SITE_ERROR", error: expect.not.stringContaining("robots") }]);
  });

  it.for([
    ["never finishes a handshake", "", "SCRAPE_TIMEOUT", /^\S+ could not be reached/],
    ["speaks no TLS", "HTTP/1.1 400 Bad Request\r\n\r\n", "SCRAPE_SSL_ERROR", /^TLS with/],
  ])("is not blamed when the site %s", async ([, greeting, code, error], { onTestFinished }) => {
    const host = freshHost();
    const server = createServer((socket) =>
      socket
        .on("error", () => {})
        .resume()
        .write(greeting),
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, host), "listening");

    const { errors } = await api.crawl(`https://${host}:${server.address().port}/`, {
      scrapeOptions: { timeout: 1_000 },
    });

    expect(errors).toMatchObject([{ code, error: expect.stringMatching(error) }]);
  });

  it("as the site hangs up without an answer is reported as the site's error", async () => {
    const { errors } = await api.crawl((await siteWith(raw(""))).url());

    expect(errors).toMatchObject([{ code: "SCRAPE_SITE_ERROR", error: expect.stringContaining("without an answer") }]);
  });
});

describe.concurrent("a robots.txt", () => {
  it.for([TOO_LONG + RULES, `HTTP/1.1 200 OK\r\nContent-Length: ${RULES.length}\r\n\r\n${RULES.trim()}`])(
    "with too great a length is obeyed once it has come twice (%#)",
    async (answer) => {
      const site = await siteWith(raw(answer));

      expect((await api.crawl(site.url())).paths).toEqual(["/", "/open"]);
      expect(site.hits("/robots.txt")).toBe(2);
    },
  );

  it("that breaks off once after a rule is obeyed as a whole", async () => {
    const site = await siteWith(inTurn(raw(TOO_LONG + RULES), file("text/plain", `${RULES}Disallow: /open\n`)));

    expect((await api.crawl(site.url())).paths).toEqual(["/"]);
  });

  it("is obeyed in UTF-16", async () => {
    const site = await siteWith(file("text/plain", Buffer.from(`\ufeff${RULES}`, "utf16le")));

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/open"]);
  });

  it("is asked for without the caller's conditions", async () => {
    const site = await siteWith(({ headers }) =>
      headers["if-none-match"] ? { status: 304 } : file("text/plain", RULES),
    );

    const { paths } = await api.crawl(site.url(), { scrapeOptions: { headers: { "If-None-Match": "*" } } });

    expect(paths).toEqual(["/", "/open"]);
  });

  it.for([401, 403, 410])("that answers %i has no rules", async (code) => {
    const site = await siteWith(status(code));

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/open", "/private"]);
  });
});

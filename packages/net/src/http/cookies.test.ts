import { describe, expect, it } from "vitest";
import { createCookieJar } from "./cookies.ts";
import { serve, serveTls, testClient } from "./fixtures/sites.ts";

const cookie = (name, rest = {}) => ({
  name,
  value: "1",
  domain: "site.test",
  hostOnly: true,
  path: "/",
  secure: false,
  expiresAt: null,
  ...rest,
});

it("sends only those given cookies that are live, in scope and fit for a header", async () => {
  const { port } = await serve(({ headers }, response) => response.end(headers.cookie));
  const others = [{ expiresAt: 1 }, { domain: "other.test" }, { path: "/b" }, { secure: true }, { value: "☃" }];
  const cookies = [cookie("sent"), ...others.map((rest, at) => cookie(`unsent${at}`, rest))];
  const result = await testClient().get(`http://site.test:${port}/`, { cookies });
  expect([String(result.body), result.cookies]).toEqual(["sent=1", []]);
});

it("reports what the site set, changed or expired on any hop", async () => {
  const { port } = await serve(({ url, headers }, response) => {
    if (url === "/")
      response.writeHead(302, { location: "/end", "set-cookie": ["changed=2", "gone=; Max-Age=0"] }).end();
    else response.writeHead(200, { "set-cookie": `fresh=1; Max-Age=${"9".repeat(400)}` }).end(headers.cookie);
  });
  const cookies = ["kept", "changed", "gone"].map((name) => cookie(name));
  const result = await testClient().get(`http://site.test:${port}/`, { cookies });
  expect(String(result.body)).toBe("kept=1; changed=2");
  expect(result.cookies).toMatchObject([cookie("changed", { value: "2" }), { name: "gone" }, { name: "fresh" }]);
  expect(result.cookies[1].expiresAt).toBeLessThanOrEqual(Date.now());
  expect(Number.isSafeInteger(result.cookies[2].expiresAt)).toBe(true);
});

it("does not count given cookies as ones that a later request would lack", async () => {
  const { port } = await serve((_request, response) => response.writeHead(302, { location: "/end" }).end());
  const hops = [];
  const beforeRedirect = async (_to, hop) => hops.push(hop) === 0;
  await testClient().get(`http://site.test:${port}/`, { cookies: [cookie("kept")], beforeRedirect });
  expect(hops).toEqual([{ withCookies: false, isRepeat: false }]);
});

/** A site that sets a cookie and redirects to the same URL, until a request brings a cookie. */
const gate = (setCookie) => (request, response) => {
  if (request.headers.cookie) response.end(Buffer.from(request.headers.cookie, "latin1"));
  else response.writeHead(302, { location: request.url, "set-cookie": setCookie }).end();
};

describe("a cookie gate", () => {
  const PAST = "Thu, 01 Jan 1970 00:00:01 GMT";
  const FUTURE = "Fri, 01 Jan 2100 00:00:00 GMT";
  const LOOPS = { code: "too_many_redirects" };

  async function visit(setCookie, address = "http://site.test/") {
    const url = new URL(address);
    url.port = String((await (url.protocol === "https:" ? serveTls : serve)(gate(setCookie))).port);
    return testClient().get(url.href, { skipTlsVerification: true });
  }

  it.each(["0", "-1", "1", "", "Session", "2001-01-01T00:00:00Z", "1 Jan 2001", "31 Feb 2001 00:00:00 GMT"])(
    "opens for Expires=%s, which is no cookie date and so is ignored",
    async (expires) => {
      const result = await visit(`pass=1; Expires=${expires}`);
      expect([String(result.body), result.cookies]).toEqual(["pass=1", [cookie("pass")]]);
    },
  );

  it.each([
    `Max-Age=60; Expires=${PAST}`,
    `Expires=${PAST}; Max-Age=60`,
    `Max-Age=soon; Expires=${FUTURE}`,
    `Max-Age=60; Max-Age=soon; Expires=${PAST}`,
    `Expires=${FUTURE}; Expires=0`,
    "Expires=Tue, 01-Jan-69 00:00:00 GMT",
  ])("opens for %s, and keeps the cookie for at most 400 days", async (attributes) => {
    const [{ expiresAt }] = (await visit(`pass=1; ${attributes}`)).cookies;
    expect(expiresAt).toBeGreaterThan(Date.now());
    expect(expiresAt).toBeLessThanOrEqual(Date.now() + 400 * 86_400_000);
  });

  it.each([`Expires=${PAST}`, "Expires=Thu Jan 1 00:00:01 1970", `Max-Age=0; Expires=${FUTURE}`, "Max-Age=-1"])(
    "stays shut for %s",
    (attributes) => expect(visit(`pass=1; ${attributes}`)).rejects.toMatchObject(LOOPS),
  );

  it.each([
    ["http://www.site.test/", "Domain=.SITE.test", { domain: "site.test", hostOnly: false }],
    ["http://site.test./", "Domain=site.test", { domain: "site.test", hostOnly: false }],
    ["http://site.test/", "Domain=", {}],
    ["http://127.0.0.1/", "Domain=127.0.0.1", { domain: "127.0.0.1" }],
    ["http://localhost/", "Domain=localhost", { domain: "localhost" }],
    ["http://intranet/", "Domain=intranet", { domain: "intranet" }],
    ["http://github.io/", "Domain=github.io", { domain: "github.io" }],
    ["http://site.test/caf%C3%A9/a", "Path=/caf%C3%A9", { path: "/caf%C3%A9" }],
    ["http://site.test/caf%C3%A9/a", "Path=relative", { path: "/caf%C3%A9" }],
    ["https://site.test/", "Secure", { secure: true }],
  ])("opens at %s for %s", async (url, attributes, stored) => {
    expect((await visit(`pass=1; ${attributes}`, url)).cookies).toStrictEqual([cookie("pass", stored)]);
  });

  it.each([
    ["http://site.co.uk/", "pass=1; Domain=co.uk"],
    ["http://site.github.io/", "pass=1; Domain=github.io"],
    ["http://notsite.test/", "pass=1; Domain=site.test"],
    ["http://site.test/", "pass=1; Domain=www.site.test"],
    ["http://127.0.0.1/", "pass=1; Domain=0.0.1"],
    ["http://site.test/ab", "pass=1; Path=/a"],
    ["http://site.test/", "pass=1; Secure"],
    ["http://localhost/", "pass=1; Secure"],
    ["https://site.test/", "__Secure-pass=1"],
    ["https://site.test/", "__host-pass=1; Path=/"],
    ["https://site.test/", "__Host-pass=1; Secure"],
    ["https://site.test/", "__Host-pass=1; Secure; Path=/; Domain=site.test"],
  ])("stays shut at %s for %s", (url, setCookie) => expect(visit(setCookie, url)).rejects.toMatchObject(LOOPS));

  it.each(["__Secure-pass=1; Secure", "__Host-pass=1; Secure; Path=/"])("opens over HTTPS for %s", async (line) => {
    expect(String((await visit(line, "https://site.test/")).body)).toBe(line.split(";")[0]);
  });

  it.each(["voilà", "a\tb", '"a b"', ""])("gets back the very bytes of the value %j", async (value) => {
    const { body } = await visit(Buffer.from(`pass=${value}; Path=/`).toString("latin1"));
    expect(String(body)).toBe(`pass=${value}`);
  });
});

describe("a jar", () => {
  const namesKept = (setCookies, from = "https://site.test/") => {
    const jar = createCookieJar();
    jar.store(new URL(from), setCookies);
    return jar.changes().map(({ name }) => name);
  };

  it("takes 100 cookies from one chain, of at most 4,096 characters each", () => {
    expect(namesKept(Array.from({ length: 101 }, (_, at) => `c${at}=1`))).toHaveLength(100);
    expect(namesKept([`a=${"1".repeat(4_094)}`, `b=${"1".repeat(4_095)}`])).toEqual(["a"]);
  });

  it("takes no cookie with a __Secure- or __Host- name from plain HTTP", () => {
    const setCookies = ["__Secure-a=1; Secure", "__Host-b=1; Secure; Path=/", "c=1"];
    expect(namesKept(setCookies, "http://site.test/")).toEqual(["c"]);
  });

  it("sends longer paths first, then older cookies, and a new value keeps its cookie's place", () => {
    const url = new URL("http://[::1]/a/b");
    const jar = createCookieJar(["old", "young"].map((name) => cookie(name, { domain: "::1" })));
    jar.store(url, ["new=1; Path=/", "old=2; Path=/", "deep=1"]);
    expect(jar.header(url, undefined)).toBe("deep=1; old=2; young=1; new=1");
  });
});

import { expect, it } from "vitest";
import { serve, testClient } from "./fixtures/sites.ts";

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
  expect(hops).toEqual([{ withCookies: false }]);
});

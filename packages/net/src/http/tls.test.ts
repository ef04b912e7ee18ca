import { expect, it, onTestFinished } from "vitest";
import { trustProxies } from "../../../../test/support/proxy.ts";
import { serveTls, testClient } from "./fixtures/sites.ts";

const refusedFor = (reason) => ({ code: "tls_failed", message: expect.stringContaining(reason) });

it("a certificate must be both trusted and for the host, whatever connections came before", async () => {
  const { port } = await serveTls((_request, response) => response.setHeader("connection", "close").end());
  const urlOf = (host) => `https://${host}:${port}/`;
  const before = testClient();
  expect((await before.get(urlOf("site.test"), { skipTlsVerification: true })).status).toBe(200);
  await expect(before.get(urlOf("site.test"))).rejects.toMatchObject(refusedFor("SELF_SIGNED"));

  onTestFinished(trustProxies());
  const { get } = testClient();
  for (const host of ["site.test", "127.0.0.1", "site.test"]) expect((await get(urlOf(host))).status).toBe(200);
  await expect(get(urlOf("other.test"))).rejects.toMatchObject(refusedFor("ALTNAME_INVALID"));
});

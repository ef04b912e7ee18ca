import { Webhook } from "standardwebhooks";
import { describe, expect, it } from "vitest";
import { verifyWebhook, WebhookVerificationError } from "../../packages/client/src/index.ts";

const secret = `whsec_${Buffer.alloc(32, 7).toString("base64")}`;
const event = { event: "job.completed", jobId: "鱈" };
const body = JSON.stringify(event);

function signed(ageSeconds = 0) {
  const seconds = Math.floor(Date.now() / 1_000) - ageSeconds;
  const signature = new Webhook(secret).sign("one", new Date(seconds * 1_000), body);
  return { "webhook-id": "one", "webhook-timestamp": String(seconds), "webhook-signature": signature };
}
const headers = signed();
const withHeader = (name: string, value?: string) => ({ headers: { ...headers, [`webhook-${name}`]: value } });

describe("verifyWebhook", () => {
  it.each([
    ["text", {}],
    ["a Buffer", { body: Buffer.from(body) }],
    ["an ArrayBuffer and Headers", { body: new TextEncoder().encode(body).buffer, headers: new Headers(headers) }],
    ["capitals", { headers: Object.fromEntries(Object.entries(headers).map(([k, v]) => [k.toUpperCase(), v])) }],
    ["one good signature of several", withHeader("signature", `v1,${"A".repeat(43)}= ${headers["webhook-signature"]}`)],
    ["an old timestamp within a wider tolerance", { headers: signed(600), toleranceSeconds: 900 }],
  ])("takes %s", async (_, change) => {
    expect(await verifyWebhook({ body, headers, secret, ...change })).toEqual(event);
  });

  it.each([
    ["a changed body", { body: `${body} ` }, "does not match"],
    ["a changed id", withHeader("id", "two"), "does not match"],
    ["a changed timestamp", withHeader("timestamp", signed(100)["webhook-timestamp"]), "does not match"],
    ["another secret", { secret: "another secret" }, "does not match"],
    ["a signature that is not base64", withHeader("signature", "v1,!"), "does not match"],
    ["no signature", withHeader("signature"), "webhook-signature header is missing"],
    ["an old timestamp", { headers: signed(600) }, "300 seconds"],
    ["a future timestamp", { headers: signed(-600) }, "300 seconds"],
    ["a timestamp that is no number", withHeader("timestamp", "now"), "not a number"],
  ])("refuses %s", async (_, change, reason) => {
    const verifying = verifyWebhook({ body, headers, secret, ...change });
    await expect(verifying).rejects.toBeInstanceOf(WebhookVerificationError);
    await expect(verifying).rejects.toThrow(reason);
  });

  it.each([{ body: event }, { secret: "" }, { toleranceSeconds: Number.NaN }])("names the mistake in %o", (change) =>
    expect(verifyWebhook({ body, headers, secret, ...change })).rejects.toThrow(`${Object.keys(change)[0]} must be`),
  );
});

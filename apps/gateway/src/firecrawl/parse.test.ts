import { describe, expect, it } from "vitest";
import { createHarness } from "../../test/harness.ts";

type Field = [name: string, value: string | File];

const FILE: Field = ["file", new File(["<p>Hi"], "年報 1.html", { type: "text/plain" })];
const MULTIPART = { "content-type": "multipart/form-data; boundary=x" };
const OPEN_PART = '--x\r\ncontent-disposition: form-data; name="file"; filename="a.txt"\r\n\r\nHi';

async function post(body: Field[] | string, headers?: Record<string, string>) {
  const { send, uploads } = createHarness();
  const form = new FormData();
  if (typeof body !== "string") for (const field of body) form.append(...field);
  const answer = await send("POST", "/v2/parse", typeof body === "string" ? body : form, headers);
  return { ...answer, call: uploads.parse.mock.calls[0] };
}

describe("an upload", () => {
  const options = '{"formats": ["plainText"], "timeout": 900, "zeroDataRetention": true}';

  it.each<[string, Field[]]>([
    ["after the file", [FILE, ["options", options]]],
    ["before the file", [["options", options], FILE]],
    ["as a file", [["options", new File([options], "options.json")], FILE]],
  ])("takes its options %s", async (_, fields) => {
    const { call, body } = await post(fields);
    expect(call).toMatchObject([
      { name: "年報 1.html", bytes: Buffer.from("<p>Hi"), contentType: "text/plain" },
      { formats: ["plainText"] },
      { timeoutMs: 900 },
    ]);
    expect(body.warning).toBeUndefined();
  });

  it("names the fields and options that it ignores, and refuses a format that is not built", async () => {
    const { body } = await post([FILE, ["formats", "html"], ["options", '{"headers": {}}']]);
    expect(body.data.warning).toMatch(/formats.*headers/);
    expect((await post([FILE, ["options", '{"formats": ["summary"]}']])).status).toBe(501);
  });

  it.each<[string, Field[] | string, Record<string, string>?]>([
    ["file: is required", [["options", "{}"]]],
    ["file: is empty", [["file", new File([], "a.txt")]]],
    ["only once", [FILE, FILE]],
    ["not a text field", [["file", "report.pdf"]]],
    ["options field is not valid JSON", [FILE, ["options", "{"]]],
    ["must be a JSON object", [FILE, ["options", "[]"]]],
    ["xpath", [FILE, ["options", '{"xpath": "//["}']]],
    ["multipart/form-data", "{}"],
    ["multipart/form-data", OPEN_PART, { "content-type": "multipart/form-data" }],
    ["multipart/form-data", OPEN_PART, MULTIPART],
    ["multipart/form-data", OPEN_PART.slice(0, 30), MULTIPART],
    ["multipart/form-data", "no parts", MULTIPART],
    ["multipart/form-data", "", MULTIPART],
  ])("is a 400 that says %j (%#)", async (cause, body, headers) => {
    const refusal = { status: 400, call: undefined, body: { error: expect.stringContaining(cause) } };
    expect(await post(body, headers)).toMatchObject(refusal);
  });

  it("may have 50 MiB and no more, whatever it declares", async () => {
    const sized = (extra: number): Field[] => [["file", new File([new Uint8Array(50 * 2 ** 20 + extra)], "a.pdf")]];
    expect((await post(sized(0))).status).toBe(200);
    expect((await post(sized(1))).status).toBe(413);
    expect((await post(OPEN_PART, { ...MULTIPART, "content-length": "99000000" })).status).toBe(413);
  });
});

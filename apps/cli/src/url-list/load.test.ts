import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import { loadList } from "./load.ts";

const [A, B] = ["https://a.test/1", "https://b.test/2"];
const load = (text: string | Buffer, options = {}) => loadList(Readable.from([Buffer.from(text)]), options);

describe("the command's list", () => {
  it("holds each URL once, and names the rows that gave none", async () => {
    expect(await load(`${A}\n3.14\n${B}\n${A}`)).toEqual({
      entries: [A, B],
      repeats: 1,
      rejected: [expect.stringMatching(/^Line 2: "3.14": It does not look like a URL/)],
      notes: [],
    });
  });

  it("holds a URL once for each id, and says when a repeat loses its metadata", async () => {
    const list = await load(`id,url,shop\n01,${A},x\n1,${A},x\n01,${A},y`, { metadataColumns: "shop" });
    expect(list).toMatchObject({
      entries: ["01", "1"].map((customId) => ({ url: A, customId, metadata: { shop: "x" } })),
      repeats: 1,
      notes: [
        'Reading URLs from column "url", ids from "id", metadata from "shop".',
        expect.stringMatching(/^Line 4: /),
      ],
    });
  });

  it.each([
    [`old,new\n${A},${B}`, "--column"],
    [`${A},5`, "--format text"],
    [Buffer.from(`${A}\n${B}é`, "latin1"), /^Line 2: .*--encoding windows-1252/],
  ])("is refused with the flag that would settle it (case %#)", async (text, advice) => {
    await expect(load(text)).rejects.toThrow(advice);
  });
});

import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Options, read } from "../test/read.ts";

const [A, B] = ["https://a.test/1", "https://b.test/2"];
const ids = (...all: unknown[]) => all.map((customId) => ({ customId }));

describe("a list's ids", () => {
  it.each<[string, string, unknown[], Options?]>([
    ["in CSV, with leading zeros", `id,url\n007,${A}\n0,${B}`, ["007", "0"]],
    ["under any spelling of customId, before id", `ID;URL;Custom ID\n1;${A};a\n2;${B};b`, ["a", "b"]],
    ["without padding, but exactly if quoted", `url, id\n${A}, a \n${B}, " <b>" `, ["a", " <b>"]],
    ["that a spreadsheet is told to keep as text", `url,id\n${A},="007"\n${B},"=""008"""`, ["007", "008"]],
    ["that are URLs themselves", `id,url\n${B},${A}\n${A},${B}`, [B, A]],
    ["in a column that is named", `sku\turl\tid\nx\t${A}\t1\ny\t${B}\t2`, ["x", "y"], { idColumn: "SKU" }],
    ["in a column with no heading", `${A},01\n${B},02`, ["01", "02"], { idColumn: "2" }],
    ["in JSON, as numbers", `[{"id":1,"url":"${A}"},{"id":"1","url":"${B}"}]`, [1, "1"]],
    [
      "in JSON, with all their digits",
      `{"url":"${A}","id":12345678901234567891}\n{"url":"${B}","custom_id":1.50}`,
      ["12345678901234567891", "1.50"],
    ],
    ["in a nested field", `[{"u":"${A}","a":{"n":1}},{"u":"${B}","a":{"n":2}}]`, [1, 2], { idColumn: "a.n" }],
  ])("are read %s", async (_, text, expected, options) => {
    expect(await read(text, options)).toMatchObject({ urls: [A, B], labels: ids(...expected), rejected: [] });
  });

  it("come back exactly from any CSV that quotes them", async () => {
    const id = fc.string({ unit: fc.constantFrom(...`"',;\t\n #0é😀`), minLength: 1 });
    const property = fc.asyncProperty(fc.array(id, { minLength: 1 }), fc.constantFrom(...",;\t"), async (all, mark) => {
      const rows = all.map((text) => `"${text.replaceAll('"', '""')}"${mark}${A}`);
      expect((await read(`id${mark}url\n${rows.join("\n")}`)).labels).toEqual(ids(...all));
    });
    await fc.assert(property, { numRuns: 100 });
  });

  it.each<[string, Options]>([
    [`id,url\n1,${A}`, { idColumn: "none" }],
    [`[{"id":1,"url":"${A}","metadata":{"a":1}}]`, { idColumn: "none", metadataColumns: "none" }],
    [`[{"_id":{"$oid":"5f"},"url":"${A}","metadata":"text"}]`, {}],
  ])("are left out when asked, or when the field holds something else: %j", async (text, options) => {
    expect(await read(text, options)).toMatchObject({ urls: [A], labels: [undefined] });
  });

  it("are kept with a note if a spreadsheet has rounded them, or if one is missing", async () => {
    const { labels, notes } = await read(`id;url\n1,23E+15;${A}\n1.24E+15;${B}\n;${B}`);
    expect(labels).toEqual([...ids("1,23E+15", "1.24E+15"), undefined]);
    expect(notes).toEqual([expect.stringMatching(/^Line 2: .*rounded/), expect.stringMatching(/^Line 4: .*no id/)]);
  });

  it("cost their row if they cannot be stored, with the cause", async () => {
    const rows = [`"customId":"${"x".repeat(513)}"`, '"customId":"\\u0000"', '"customId":[]', '"metadata":7'];
    const text = [...rows, '"metadata":{}'].map((fields) => `{"url":"${A}",${fields}}`).join("\n");
    const { lines, rejected } = await read(text);
    expect(lines).toEqual([5]);
    expect(rejected).toEqual(["512", "NUL", "a string", "an object"].map((cause) => expect.stringContaining(cause)));
  });
});

describe("a list's metadata", () => {
  const csv = `id,url,Shop,"Size, m²",\n1,${A},"Café ""X""",,`;

  it.each<[string, string, object, Options?]>([
    ["the columns that are named", csv, { Shop: 'Café "X"' }, { metadataColumns: "shop" }],
    ["a column with a comma in its name", csv, { "Size, m²": "" }, { metadataColumns: "Size, m²" }],
    ["all other columns", csv, { Shop: 'Café "X"', "Size, m²": "" }, { metadataColumns: "*" }],
    [
      "what the caller gave, in one of Longline's own results",
      `{"url":"${A}","metadata":{"sourceURL":"${A}","title":"A","customId":1,"custom":{"n":2}}}`,
      { n: 2 },
    ],
    [
      "text with a replacement character of its own",
      `id,url,t\n1,${A},\uFFFD`,
      { t: "\uFFFD" },
      { metadataColumns: "t" },
    ],
    ["a column of JSON", `id,url,metadata\n1,${A},"{""a"":[1]}"`, { a: [1] }],
    [
      "an entry's own, though it holds URLs",
      `{"url":"${A}","id":1,"metadata":{"url":"${B}","l":["${B}"]}}`,
      { url: B, l: [B] },
    ],
    [
      "JSON's fields, with their types",
      `[{"url":"${A}","id":1,"n":2,"o":{"p":null},"q":3}]`,
      { n: 2, o: { p: null } },
      { metadataColumns: "n, o" },
    ],
    [
      "all of JSON's other fields",
      `[{"url":"${A}","id":1,"o":{"p":true}}]`,
      { o: { p: true } },
      { metadataColumns: "*" },
    ],
  ])("is %s", async (_, text, custom, options) => {
    expect((await read(text, options)).labels).toEqual([{ customId: expect.anything(), custom }]);
  });

  it("is not taken from other columns, which a note names", async () => {
    expect(await read(csv)).toMatchObject({
      columns: { url: "url", id: "id" },
      notes: ['Left out column "Shop". To keep one, name it in metadataColumns.'],
    });
    expect((await read(`[{"url":"${A}","customerId":1}]`)).notes).toEqual([
      expect.stringMatching(/"customerId".*idColumn/),
    ]);
  });

  it("is refused in a code page that is not named", async () => {
    const { rejected } = await read(Buffer.from(csv.replace("²", "2"), "latin1"), { metadataColumns: "shop" });
    expect(rejected).toEqual([expect.stringContaining("encoding=")]);
  });
});

it.each<[string, Options, string]>([
  [`url,name\n${A},x`, { idColumn: "id" }, 'idColumn: There is no column "id". The columns are "url", "name".'],
  [`${A}\n${B}`, { metadataColumns: "name" }, 'metadataColumns: There is no column "name"'],
  [`id,url,id\n1,${A},2`, {}, 'Columns 1 and 3 are both headed "id"'],
  [`a,url,a\n1,${A},2`, { metadataColumns: "*" }, 'Columns 1 and 3 are both "a"'],
])("a list is refused if its columns are missing or unclear: %j", async (text, options, cause) => {
  await expect(read(text, options)).rejects.toThrow(cause);
});

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { readDocx } from "./docx.ts";
import { GUIDE_DOCX, makeDocx, paragraph, picture } from "./fixtures/office.ts";

const refusal = (cause: string) => ({ code: "unsupported_content", message: expect.stringContaining(cause) });

describe("a Word document", () => {
  it("gives headings, nested lists, tables and its title, with its text escaped", async () => {
    expect(await readDocx(GUIDE_DOCX)).toEqual({
      html:
        "<h1>Gear</h1><p>Check it &lt;b&gt;daily.</p><ul><li>Hooks<ol><li>Sharpen</li></ol></li></ul>" +
        "<table><tr><td><p>Part</p></td><td><p>Count</p></td></tr><tr><td><p>Buoy</p></td><td><p>4</p></td></tr></table>",
      metadata: { title: "Hooks & lines" },
      warnings: [],
    });
  });

  it("gives a picture's data only when asked to", async () => {
    const [bytes, data] = [makeDocx(picture("embed")), btoa("pixels")];
    expect((await readDocx(bytes, { keepImages: true })).html).toContain(data);
    expect((await readDocx(bytes)).html).not.toContain(data);
  });

  it("cannot read a file outside itself", async () => {
    const folder = await mkdtemp(join(tmpdir(), "longline-docx-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const pictureAt = join(folder, "outside.png");
    await writeFile(pictureAt, "outside");
    const read = await readDocx(makeDocx(paragraph("Text") + picture("link"), { pictureAt }), { keepImages: true });
    expect(read).toMatchObject({ html: "<p>Text</p>", warnings: [expect.stringContaining("outside the file")] });
  });

  it("cannot choose its own elements", async () => {
    const bytes = makeDocx(paragraph("Text"), { files: { "mammoth/style-map": "p => script" } });
    expect((await readDocx(bytes)).html).toBe("<p>Text</p>");
  });

  it("is refused when it unpacks to too much, even if it claims to be small", async () => {
    const bomb = makeDocx(" ".repeat(25 * 2 ** 20));
    await expect(readDocx(bomb)).rejects.toMatchObject(refusal("more than 24 MiB"));
    // The unpacked size stands 22 bytes before the entry's name in the directory.
    bomb.writeUInt32LE(1_000, bomb.lastIndexOf("word/document.xml") - 22);
    await expect(readDocx(bomb)).rejects.toMatchObject(refusal("damaged"));
  });

  it("is refused when it is cut short", async () => {
    await expect(readDocx(GUIDE_DOCX.subarray(0, 500))).rejects.toMatchObject(refusal("damaged"));
  });
});

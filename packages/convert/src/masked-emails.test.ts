import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert } from "./index.ts";

const PATH = "/cdn-cgi/l/email-protection";
const SCRIPT = '<script src="/cdn-cgi/scripts/1a2b/cloudflare-static/email-decode.min.js"></script>';
const hexOf = (text) => `c3${Buffer.from(Buffer.from(text).map((byte) => byte ^ 0xc3)).toString("hex")}`;
const inSpan = (hex) => `<span class="__cf_email__" data-cfemail="${hex}">[email&#160;protected]</span>`;
const inLink = (hex) => `<a href="${PATH}" class="__cf_email__" data-cfemail="${hex}">[email&#160;protected]</a>`;
const read = (html) =>
  convert(
    { bytes: Buffer.from(html), url: "https://a.test/", contentType: "text/html" },
    { ...DEFAULT_SCRAPE_OPTIONS, onlyMainContent: false, discover: true },
  );

describe("text that a CDN has masked as an email address", () => {
  it.each([
    ["in code", `<pre>ssh ${inLink(hexOf("git@host.test"))} -v</pre>`, "```\nssh git@host.test -v\n```"],
    ["outside any link", `<p>Use ${inSpan(hexOf("kiln@2.0.1"))} now.</p>${SCRIPT}`, "Use kiln@2.0.1 now."],
    ["beyond ASCII", `<p>To ${inLink(hexOf("zoë@a.test"))}.</p>`, "To zoë@a.test."],
    [
      "in a link that sends mail",
      `<p><a href="${PATH}#${hexOf("desk@a.test?subject=Hi")}">Ask ${inSpan(hexOf("desk@a.test"))}</a></p>`,
      "[Ask desk@a.test](mailto:desk@a.test?subject=Hi)",
    ],
  ])("is put back %s, and leaves no link for a crawl", async (_, html, markdown) => {
    expect(await read(html)).toMatchObject({ content: { markdown }, discovered: [] });
  });

  it("stays text, even if it is markup", async () => {
    const { content } = await read(`<pre>${inLink(hexOf("<b>a@b</b>"))}</pre>`);
    expect(content.markdown).toBe("```\n<b>a@b</b>\n```");
  });

  it("keeps its mask if the code is broken", async () => {
    const { content } = await read(`<p>To ${inSpan("c3z")}</p>${SCRIPT}`);
    expect(content.markdown).toMatch(/email\sprotected/);
  });
});

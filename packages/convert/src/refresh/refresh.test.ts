import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert, type Source } from "../index.ts";

const ARTICLE = `<h1>Tides</h1>${"<p>The harbour master reads the gauge at noon, and chalks the height on the board.</p>".repeat(5)}`;
const meta = (content: string) => `<meta http-equiv="refresh" content="${content}">`;

const read = (html: string, source: Partial<Source> = {}) =>
  convert(
    { bytes: Buffer.from(html, "latin1"), url: "https://a.test/old/", contentType: "text/html", ...source },
    DEFAULT_SCRAPE_OPTIONS,
  );
const targetOf = async (html: string, source?: Partial<Source>) =>
  (await read(html, source)).refresh?.url.replace("https://a.test", "");

describe("a refresh", () => {
  it.each([
    "0;url=/new",
    "0; URL=/new",
    " 0 ; Url = /new ",
    "0,url=/new",
    "0 url=/new",
    "0;/new",
    "0 /new",
    "0.5;url=../new",
    ".5;url=/new#part",
    "0;url='/new'",
    "0;'/new' and more",
    "0;url='/new",
    "0;url=&quot;/new&quot;",
    "0;\n\turl=//a.test/new",
    "0;url=https://name:word@a.test/new",
    "30;url=/new",
  ])("is read from %j", async (content) => {
    expect(await targetOf(meta(content))).toBe("/new");
  });

  it.each([
    ["in capitals, with no quotes", "<META CONTENT=0;URL=/new HTTP-EQUIV=REFRESH>"],
    ["in the body", `<p>One moment</p>${meta("0;url=/new")}`],
    ["against the base", `<base href="/">${meta("0;url=new")}`],
    ["that is due first", meta("9;url=/late") + meta("1;url=/new") + meta("5;url=/later")],
    ["at once, whatever the page holds", meta("1;url=/new") + ARTICLE],
    ["from a notice within the site's menus", `${meta("8;url=/new")}<nav>${ARTICLE.slice(14)}</nav><p>Gone elsewhere.`],
    ["from a long notice that says so", `${meta("60;url=/new")}<p>Diese Seite ist umgezogen.</p>${ARTICLE}`],
  ])("is followed %s", async (_, html) => {
    expect(await targetOf(html)).toBe("/new");
  });

  it("is read from the header, whatever the body is", async () => {
    for (const contentType of ["text/html", "text/plain", undefined]) {
      expect(await targetOf("", { contentType, headers: { refresh: "2;url=/new, 2;url=/new" } })).toBe("/new");
    }
    expect(await targetOf("", { headers: { refresh: "0;url=/th\xc3\xa9" } })).toBe("/th%C3%A9");
  });

  it("has its query in the page's charset", async () => {
    expect(await targetOf(meta("0;url=/?q=\xb2\xe8"), { contentType: "text/html; charset=gbk" })).toBe("/?q=%B2%E8");
  });

  it.each([
    ["has no delay", meta("url=/new")],
    ["has a delay that is no number", meta("-1;url=/new") + meta("0x;url=/new")],
    ["is only named so", '<meta name="refresh" content="0;url=/new">'],
    ["is for browsers without scripts", `<noscript>${meta("0;url=/new")}</noscript>`],
    ["is for browsers without frames", `<frameset><noframes>${meta("0;url=/new")}</noframes></frameset>`],
    ["is in a comment", `<!--[if lt IE 9]>${meta("0;url=/new")}<![endif]-->`],
    ["is in a template or an example", `<template>${meta("0;url=/new")}</template><xmp>${meta("0;url=/new")}</xmp>`],
    ["runs a script", meta("0;url=javascript:go()")],
    ["opens an app", meta("0;url=zoommtg://join")],
    ["starts a download", meta("0;url=/tool.tar.gz")],
    ["opens a document from a download page", `${meta("3;url=/guide.pdf")}<p>Your download starts now.`],
    ["ends a session", meta("900;url=/timeout") + ARTICLE],
    ["ends a session on a short page", `${meta("300;url=/timeout")}<p>No messages.`],
    ["reloads an article", meta("1") + ARTICLE],
    ["reloads an article under a new query", meta("1;url=?at=1200") + ARTICLE],
    ["reloads a short page now and then", `${meta("30;url=/old/#top")}<p>3 : 1`],
    ["leads home from a missing page", `${meta("5;url=/")}<title>Page not found</title><h1>Page not found</h1>`],
  ])("is no redirect if it %s", async (_, html) => {
    const { refresh, warnings } = await read(html);
    expect([refresh, warnings.filter((warning) => warning.includes("leads to"))]).toEqual([undefined, []]);
  });

  it("is no redirect on an error page", async () => {
    expect(await targetOf(meta("0;url=/new"), { status: 404 })).toBeUndefined();
  });

  it("is named in a warning if it would soon leave an article", async () => {
    const { refresh, warnings } = await read(meta("10;url=/next") + ARTICLE);
    expect([refresh, warnings]).toEqual([undefined, [expect.stringContaining("https://a.test/next after 10 seconds")]]);
  });
});

describe("a stub with a script", () => {
  it.each([
    'location = "/new"',
    "window.location.href='/new';",
    'top.location.replace( "\\/new" );',
    "<!--\n// We have moved.\ndocument.location.assign('/new')\n//-->",
    'setTimeout(function () { window.location = "/new"; }, 8000);',
    'window.setTimeout(() => location.replace("/new"), 100)',
    `setTimeout("location.href='/new'", 5000)`,
  ])("is followed without a browser for %j", async (code) => {
    expect(await targetOf(`<script>${code}</script>`)).toBe("/new");
  });

  it("is followed from the body's onload", async () => {
    expect(await targetOf(`<body onload="location.href='/new'">`)).toBe("/new");
  });

  it.each(['location.href = "/new" + location.search', 'if (innerWidth < 600) location = "/mobile"'])(
    "needs a browser for %j",
    async (code) => {
      const html = `<h1>Redirecting</h1><p>This page now has another address, and you will be there in a moment.</p><script>${code}</script>`;
      const { refresh, quality } = await read(html);
      expect([refresh, quality]).toEqual([undefined, "appShell"]);
    },
  );

  it("is followed if the browser has left it during a countdown", async () => {
    const html = '<p>Redirecting in 9</p><script>setInterval(() => --left || (location = "/new"), 1000)</script>';
    expect(await targetOf(html, { wasRendered: true })).toBe("/new");
  });

  it("needs a browser in any language, if its script waits for no click", async () => {
    const html = `<p>Tämä sivu löytyy nykyään toisesta osoitteesta, ja selain vie sinut sinne aivan pian.<script>location = "/new" + location.hash</script>`;
    expect((await read(html)).quality).toBe("appShell");
  });

  it("is not followed where only a click would lead", async () => {
    const html = '<p>Our shop has moved.</p><script>function visit() { location = "/shop" }</script>';
    expect(await targetOf(html, { wasRendered: true })).toBeUndefined();
  });

  it("is not an article, or a short page with a button", async () => {
    const script = '<script>function leave() { location.href = "/new" }</script>';
    const short =
      "<h1>Opening hours</h1><p>We are open from nine to five on every day but Sunday, and closed at Easter.</p>";
    for (const html of [ARTICLE + script, short + script]) {
      const { refresh, quality } = await read(html);
      expect([refresh, quality]).toEqual([undefined, "ok"]);
    }
  });
});

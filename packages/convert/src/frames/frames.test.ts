import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { type ConversionOptions, convert, type FrameSource } from "../index.ts";

const HOME = "https://a.test";
const prose = (count: number, topic = "gauge") =>
  `<p>The harbour master reads the ${topic} at noon, and chalks what it says on the board.</p>`.repeat(count);

/** Converts as the pipeline does, with the frames that the page wants taken from `site`. */
async function read(html: string, site: Record<string, string> = {}, options: Partial<ConversionOptions> = {}) {
  const frames = new Map<string, FrameSource | null>();
  for (;;) {
    const source = { bytes: Buffer.from(html), url: `${HOME}/`, contentType: "text/html", frames };
    const conversion = await convert(source, { ...DEFAULT_SCRAPE_OPTIONS, ...options });
    const asked = [...frames.keys()].map((url) => url.replace(HOME, ""));
    if (!conversion.wantedFrames) return { ...conversion, ...conversion.content, asked };
    for (const url of conversion.wantedFrames) {
      const body = site[url.replace(HOME, "")] ?? site["*"];
      frames.set(url, body === undefined ? null : { url, bytes: Buffer.from(body, "latin1") });
    }
  }
}

describe("a frameset", () => {
  it("is read with its nested frames, and without its notice for old browsers", async () => {
    const { markdown, quality, metadata, asked } = await read(
      '<frameset><frame src="menu"><frameset><frame src="in/set"></frameset><noframes><body>Get frames.</noframes></frameset>',
      {
        "/menu": '<body><a href="a">Ropes</a><br><a href="b">Sails</a><br><a href="c">Oars</a>',
        "/in/set": '<html><frameset><frame src="text"><frame src="more"><frame src="/"></frameset>',
        "/in/text": `<title>Tides</title><h1>Tides</h1>${prose(4)}`,
        "/in/more": `<h2>Winds</h2>${prose(4, "vane")}`,
      },
    );
    expect(asked).toEqual(["/menu", "/in/set", "/in/text", "/in/more"]);
    expect(markdown).toMatch(/# Tides.*gauge.*## Winds.*vane/s);
    expect(markdown).not.toContain("Get frames");
    expect([quality, metadata.title]).toEqual(["ok", "Tides"]);
  });

  it("has each frame's links resolved by that frame's URL and charset", async () => {
    const frame = `<meta charset="gbk"><p>Go on to <a href="next?q=\xb2\xe8">Next</a> <img alt="Map" data-original="map.png" src="data:,">`;
    const options = { formats: ["markdown", "links", "images"], discover: true } satisfies Partial<ConversionOptions>;
    const result = await read('<frameset><frame src="//b.test/in/"></frameset>', { "*": frame }, options);
    const [link, image] = ["https://b.test/in/next?q=%B2%E8", "https://b.test/in/map.png"];
    expect(result).toMatchObject({ links: [link], images: [image], discovered: [link, "https://b.test/in/"] });
    expect(result.markdown).toContain(`[Next](${link}) ![Map](${image})`);
  });

  it("follows a frame's refresh, and shows a frame of plain text", async () => {
    const { markdown } = await read('<frameset><frame src="old"></frameset>', {
      "/old": '<meta http-equiv="refresh" content="0;url=log.txt">',
      "/log.txt": "Wind <north>",
    });
    expect(markdown).toBe("```\nWind <north>\n```");
  });

  it("falls back on its <noframes> if its frames are missing or are no text", async () => {
    const site = { "/photo": "\x89PNG\r\n" };
    const { markdown, warnings } = await read(
      '<frameset><frame src="gone"><frame src="photo"><noframes>Tides</noframes></frameset>',
      site,
    );
    expect(markdown).toBe("Tides");
    expect(warnings).toContainEqual(expect.stringMatching(/photo could not be read.*PNG/));
  });

  it("is bounded in number and depth, and says so", async () => {
    const many = Array.from({ length: 40 }, (_, index) => `<frame src="${index}">`).join("");
    const wide = await read(`<frameset>${many}</frameset>`, { "*": `<html><frameset>${many.replaceAll('="', '="x')}` });
    const deep = await read('<iframe src="in/"></iframe>', { "*": '<iframe src="in/"></iframe>' });
    expect([wide.asked.length, deep.asked.length]).toEqual([12, 4]);
    for (const { warnings } of [wide, deep]) expect(warnings.join()).toContain("at most 12 frames, 4 deep");
  });
});

describe("an iframe", () => {
  const site = { "*": `<h1>Winds</h1>${prose(4, "vane")}` };

  it.each([
    ["is all there is", '<iframe src="/report"></iframe>'],
    ["stands between menus", `<nav>${prose(20)}</nav><main><iframe src="//b.test/embed/1"></iframe></main>`],
    ["follows a short introduction", `<h1>Report</h1>${prose(1)}<iframe src="/report" height="500"></iframe>`],
    ["fills the window below a longer one", `${prose(6)}<iframe src="/r" style="height: calc(100vh - 4em)"></iframe>`],
    ["loads lazily", '<iframe src="about:blank" data-src="/report"></iframe>'],
    ["is an object", '<object type="text/html" data="/report">Not supported</object>'],
    ["is an object with no type", '<object data="/report"></object>'],
    ["holds its own document", `<iframe src="/unused" srcdoc="${site["*"]}"></iframe>`],
  ])("is read if it %s", async (_, html) => {
    const { markdown, quality, asked } = await read(html, site);
    expect([markdown, quality]).toEqual([expect.stringContaining("reads the vane"), "ok"]);
    expect(asked).not.toContain("/unused");
  });

  it.each([
    ["in an article", `${prose(30)}<iframe src="/report" height="900"></iframe>`],
    ["in a short article", `${prose(4)}<iframe src="/report" width="100%" height="500"></iframe>`],
    ["a video", '<h1>Knots</h1><iframe src="https://www.youtube-nocookie.com/embed/a"></iframe>'],
    ["a video of the site's own", `${prose(2)}<iframe src="/v/1" allow="autoplay" height="100%"></iframe>`],
    ["a map", '<h1>Find us</h1><iframe src="https://www.google.de/maps/embed?pb=1"></iframe>'],
    ["a widget", `${prose(2)}<iframe src="//b.test/comments/7" height="900"></iframe>`],
    ["an advertisement", '<iframe src="//b.test/a" width="728" height="90"></iframe><iframe src="/ads/1"></iframe>'],
    ["a tracker", '<noscript><iframe src="/t"></iframe></noscript><iframe src="/u" width="0"></iframe>'],
    ["hidden", '<iframe src="/a" hidden></iframe><div style="display:none"><iframe src="/b"></iframe></div>'],
    ["in a sidebar", '<aside><iframe src="/report"></iframe></aside>'],
    ["in a column", `${prose(5)}<div id="aside"><iframe src="/right" height="1300"></iframe></div>`],
    ["beside an app", '<div id="root"></div><iframe src="/session"></iframe><script src="/app.js"></script>'],
    ["no web page", '<iframe src="javascript:void(0)"></iframe><iframe src="file:///etc/hosts"></iframe>'],
  ])("is not asked for if it is %s", async (_, html) => {
    expect((await read(html, site)).asked).toEqual([]);
  });

  it("is not asked for if the caller excludes iframes", async () => {
    expect((await read('<iframe src="/a"></iframe>', site, { excludeTags: ["iframe"] })).asked).toEqual([]);
  });

  it("makes its page need a browser if it does, and is named if it is a wall", async () => {
    const html = `${prose(3)}<iframe src="/a"></iframe>`;
    const app = await read(html, { "/a": '<div id="root"></div><script src="/app.js"></script>' });
    const wall = await read(html, { "/a": '<h1>Sign in</h1><form><input name="user"><input type="password"></form>' });
    expect(app.quality).toBe("appShell");
    expect(wall.warnings).toContainEqual(expect.stringContaining(`In the frame ${HOME}/a: The page asks for a login`));
  });

  it("leaves a link if it cannot be read", async () => {
    expect((await read('<iframe src="/a" title="Report"></iframe>')).markdown).toBe(`[Report](${HOME}/a)`);
  });

  it("can be chosen by its id", async () => {
    const html = '<h1>Outside</h1><iframe id="report" src="/a"></iframe>';
    expect((await read(html, site, { includeTags: ["#report"] })).markdown).toMatch(/^# Winds/);
  });
});

describe("an embedded PDF", () => {
  it.each([
    '<iframe src="/chart.pdf#page=2"></iframe>',
    '<embed src="/chart.pdf">',
    '<object data="/chart.pdf" type="application/pdf"><embed src="/chart.pdf"></object>',
    '<iframe src="/pdfjs/web/viewer.html?file=%2Fchart.pdf"></iframe>',
    `<iframe src="https://docs.google.com/gview?embedded=true&url=${HOME}/chart.pdf"></iframe>`,
  ])("is asked for on a page of its own, and is a link in an article: %s", async (embed) => {
    expect((await read(embed)).asked).toEqual(["/chart.pdf"]);
    const { markdown, asked } = await read(`<article>${prose(15)}${embed}${prose(15)}</article>`);
    expect([markdown?.split(`[chart.pdf](${HOME}/chart.pdf)`).length, asked]).toEqual([2, []]);
  });
});

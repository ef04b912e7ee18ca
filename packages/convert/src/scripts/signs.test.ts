import { describe, expect, it } from "vitest";
import { convert } from "../convert.ts";

const OPTIONS = { formats: [], onlyMainContent: true, includeTags: [], excludeTags: [], removeBase64Images: true };
const SENTENCE = "The keeper trims the lamp at dusk and writes the weather in the log. ";
const OWN_SCRIPT = '<script src="/js/site.js"></script>';
const MANY_SCRIPTS = OWN_SCRIPT.repeat(12);

const read = (body: string, { status = 200, wasRendered = false } = {}) =>
  convert(
    {
      bytes: Buffer.from(`<title>Light</title>${body}`),
      url: "https://light.test/log",
      status,
      wasRendered,
      contentType: "text/html; charset=utf-8",
    },
    { ...OPTIONS, view: true, discover: true },
  );
const main = (part: string, sentences = 2) => `<main><h1>Log</h1><p>${SENTENCE.repeat(sentences)}</p>${part}</main>`;
const signsOf = async (body: string) => (await read(body)).scripts?.signs ?? [];
/** A long article among many scripts, where most empty boxes mean nothing. */
const busy = (part: string) => main(part, 40) + MANY_SCRIPTS;

describe("a sign that scripts have more to add", () => {
  it.each([
    ["table", "<table><thead><tr><th>Day</th></tr></thead><tbody></tbody></table>"],
    ["table", "<table><tr><th>Day</th><th>Wind</th></tr></table>"],
    ["loading", "<table><tr><th>Day</th></tr><tr><td>Loading…</td></tr></table>"],
    ["loading", "<p>Loading prices...</p>"],
    ["loading", "<p>Fetching the latest readings from the tower, please wait…</p>"],
    ["loading", "<ul><li>Loading</li></ul>"],
    ["tabs", '<div role="tabpanel" id="two" hidden></div>'],
    ["loading", "<div>Wird geladen …</div>"],
    ["loading", "<div>読み込み中</div>"],
    ["loading", '<section aria-busy="true"><h2>Wind</h2></section>'],
    ["include", '<div hx-get="/wind" hx-trigger="revealed"><img src="spin.gif"></div>'],
    ["include", '<turbo-frame id="wind" src="/wind" loading="lazy"></turbo-frame>'],
    ["include", '<include-fragment src="/wind"><p>One moment</p></include-fragment>'],
    ["include", '<div data-include="parts/wind.html"></div>'],
    ["placeholder", '<h2>Wind</h2><div class="skeleton"></div>'],
    ["mount", '<h2>Results</h2><div id="results"></div><h2>Next</h2>'],
  ])("is %s even on a busy page: %s", async (sign, part) => {
    expect(await signsOf(busy(part))).toEqual([sign]);
  });

  it.each([
    ["mount", '<section id="rest" style="min-height:200px"></section>'],
    ["mount", "<ul>\n</ul>"],
    ["mount", '<div class="post-list"></div>'],
    ["mount", '<table id="winds"></table>'],
    ["mount", '<div class="wind-table"></div>'],
    ["mount", '<div data-component="Winds"></div>'],
    ["mount", '<div id="timetable"></div>'],
    ["mount", '<h2>Now</h2><div id="status"></div>'],
    ["mount", '<pre id="log"></pre>'],
    ["mount", '<p>Wind: <span id="speed"></span></p>'],
    ["mount", '<table><tr><td>Monday</td><td id="monday"></td></tr></table>'],
    ["placeholder", '<div id="wind"><img src="/img/ajax-loader.gif"></div>'],
    ["placeholder", '<div id="wind"><svg class="spinner"><circle r="4"/></svg></div>'],
    ["placeholder", "<p>Ladataan…</p>"],
    ["writes", '<script>document.body.insertAdjacentHTML("beforeend", "<p>Calm</p>")</script>'],
    ["element", "<wind-rose></wind-rose>"],
    ["placeholder", '<div class="scroll-sentinel"></div>'],
    ["placeholder", '<p id="wind">Yükleniyor…</p>'],
    ["placeholder", '<div class="spinner-border"><span class="visually-hidden">Loading...</span></div>'],
    ["pattern", "<p>{{ wind.speed }}</p>"],
    ["tabs", '<div role="tabpanel" id="two" hidden></div>'],
    ["tabs", '<button role="tab">One</button><button role="tab">Two</button><div role="tabpanel">Calm</div>'],
    ["writes", '<script>document.write("<p>Wind: " + wind + "</p>")</script>'],
    ["writes", '<script>fetch("/wind").then((r) => r.text()).then((t) => document.body.append(t))</script>'],
  ])("is %s on a simple page, however long: %s", async (sign, part) => {
    expect(await signsOf(main(part, 40) + OWN_SCRIPT)).toEqual([sign]);
  });

  it.each([
    "<nav></nav>",
    '<div id="nav-tree"></div>',
    '<aside class="sidebar"></aside>',
    "<nav><h2>Contents</h2><ul></ul></nav>",
    '<nav><p id="wait">Loading…</p></nav>',
    '<nav id="sidebar"><book-sidebar></book-sidebar><noscript><a href="toc.html">Contents</a></noscript></nav>',
  ])("is an empty menu: %s", async (menu) => {
    expect(await signsOf(menu + busy(""))).toEqual(["menu"]);
  });
});

describe("what is no such sign", () => {
  it.each([
    '<div id="ad-slot-1"></div>',
    '<div id="disqus_thread">Loading…</div>',
    '<div class="clearfix"></div><div></div><p></p><span id="here"></span>',
    '<div id="cookie-banner"></div>',
    '<div class="col-md-2"></div><div class="flex-grow"></div><div id="status"></div>',
    "<ul><li>Loading</li><li>Unloading</li></ul>",
    '<div id="errors" hidden></div><div style="display:none">Loading…</div>',
    "<button>Loading…</button>",
    "<h2>Loading cargo</h2><p>And so on…</p>",
    "<pre><code><span>{{ name }}</span></code></pre>",
    '<div data-src="/pictures/lamp.jpg" class="lazy-image"></div>',
    '<button hx-get="/more" hx-trigger="click">More</button>',
    "<table><tr><th>Day</th></tr><tr><td>Monday</td></tr></table>",
    "<script>document.write(new Date().getFullYear())</script>",
    '<script>go.addEventListener("click", () => fetch("/like").then(() => go.append("Thanks")))</script>',
    '<nav><a href="/">Home</a><div class="menu-toggle"></div></nav>',
    '<div role="tablist"><a role="tab" href="/one">One</a><a role="tab" href="/two">Two</a></div>',
  ])("%s", async (part) => {
    expect(await signsOf(main(part) + OWN_SCRIPT)).toEqual([]);
  });

  it("an empty box on a busy page", async () => {
    expect(await signsOf(busy('<div id="w-17"></div><x-pixel></x-pixel><div class="spinner"></div>'))).toEqual([]);
  });

  it.each([
    "",
    '<script type="application/ld+json">{}</script>',
    '<script src="https://plausible.io/js/script.js"></script>',
  ])("anything, with no script that could fill it: %j", async (scripts) =>
    expect((await read(main("<p>Loading…</p>") + scripts)).scripts).toBeUndefined(),
  );
});

it.each([
  [true, "<button>Load more</button>"],
  [true, "<button><i></i> <span>Weitere Artikel laden</span></button>"],
  [false, "<button>Show more</button>"],
  [false, "<button hidden>Load more</button><button disabled>Load more</button>"],
  [false, '<div id="comments"><button>Load more</button></div>'],
])("warns of a button that loads more: %s for %s", async (warns, part) => {
  for (const wasRendered of [false, true]) {
    const { warnings } = await read(main(part) + OWN_SCRIPT, { wasRendered });
    expect(warnings).toEqual(warns ? [expect.stringContaining("A click action can press it")] : []);
  }
});

it("gives pages one template if they differ only in text, numbers and versions", async () => {
  const templateOf = async (id: string, src: string) =>
    (await read(`${main(`<div id="${id}"></div>`)}<script src="${src}"></script>`)).scripts?.template;
  const first = await templateOf("post-1", "js/site.js?v=a");
  expect(await templateOf("post-22", "../js/site.js?v=b")).toBe(first);
  expect([await templateOf("prices", "js/site.js"), await templateOf("post-1", "js/prices.js")]).not.toContain(first);
});

it("shows in a view the content and its links, and no ads, comments, banners or menus' text", async () => {
  const widgets =
    '<div class="ad">Buy <a href="/buy">oil</a></div><div id="comments">Nice lamp</div><p hidden>Secret</p>';
  const { view } = await read(
    `<nav><a href="/next">Next</a></nav><div class="has-ads">${main(widgets, 1)}</div><div id="onetrust">Agree</div>`,
  );
  expect(view).toEqual({ passages: ["Log", SENTENCE.trim()], links: ["https://light.test/next"], saysMissing: false });
});

describe("an error page", () => {
  const ROOT = `<div id="root"></div>${OWN_SCRIPT}`;

  it.each([
    ["appShell", 404, ROOT],
    ["appShell", 403, ROOT],
    ["appShell", 404, '<script>location.replace("/?" + location.pathname)</script>'],
    ["blocked", 403, `<h1>Access denied</h1>${ROOT}`],
    ["thin", 404, `<h1>Not found</h1>${OWN_SCRIPT}`],
  ])("is %s with status %i: %s", async (quality, status, body) => {
    expect((await read(body, { status })).quality).toBe(quality);
  });

  it.each([
    [true, "<h1>404</h1><p>This lamp has gone out, but the others still burn.</p>"],
    [true, "<h1>Ups</h1><p>Die Seite wurde leider nicht gefunden. Zurück zum Anfang.</p>"],
    [false, `<h1>Handling a 404</h1><p>${SENTENCE.repeat(10)}</p>`],
    [false, main("")],
  ])("says that it is missing: %s for %s", async (saysMissing, body) => {
    expect((await read(body, { wasRendered: true })).view?.saysMissing).toBe(saysMissing);
  });
});

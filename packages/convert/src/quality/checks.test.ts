import { describe, expect, it } from "vitest";
import { convert } from "../convert.ts";

interface Answer {
  status?: number;
  url?: string;
  headers?: Record<string, string>;
  contentType?: string;
}
type Case = [name: string, body: string, answer?: Answer];

const OPTIONS = { onlyMainContent: true, includeTags: [], excludeTags: [], removeBase64Images: true };

function itIs(quality: string | undefined, check: string | undefined, cases: Case[]): void {
  for (const [name, body, answer] of cases) {
    it(name, async () => {
      const source = { bytes: Buffer.from(body), url: "https://site.test/a", contentType: "text/html; charset=utf-8" };
      const conversion = await convert({ ...source, ...answer }, { ...OPTIONS, formats: [] });
      expect([conversion.quality, conversion.check]).toEqual([quality ?? conversion.quality, check]);
    });
  }
}

const script = (code: string) => `<script>${code}</script>`;
const DOOR = script('setTimeout(() => { document.cookie = "ok=1"; location.reload() }, 900)');
const NOTE = "<p>The ferry leaves the north pier at seven and is back before dusk, unless the wind turns east.</p>";
const MENU = `<nav>${["a", "b", "c", "d", "e", "f"].map((path) => `<a href="/${path}">Pier ${path}</a>`).join("")}</nav>`;
const BUNDLE = '<script src="/assets/index.js"></script>';

describe("a check that a browser passes by itself", () => {
  const statuses = [200, 202, 401, 403, 404, 412, 429, 500, 503, 521];
  itIs("blocked", "script", [
    ...statuses.map((status): Case => [`in Georgian, with ${status}`, `<p>გთხოვთ დაელოდოთ</p>${DOOR}`, { status }]),
    ["with no text", DOOR],
    ["with Retry-After", DOOR, { status: 503, headers: { "retry-after": "5" } }],
    ["that goes to another address", script('document["cookie"] = "a=1"; window.location.href = "/a?ok"')],
    [
      "that leaves the reload to a refresh",
      `<meta http-equiv="refresh" content="2">${script('document.cookie="a=1"')}`,
    ],
    [
      "that posts a form",
      `<form method="post"><input type="hidden" value="7"><noscript><button>Go</button></noscript></form>${script("document.forms[0].submit()")}`,
    ],
    ["that posts a form on load", '<body onload="document.forms[0].submit()"><form method="post"></form>'],
    [
      "that works for its cookie",
      `<main><h1>Odota hetki</h1></main>${script('crypto.subtle.digest("SHA-256", seed).then(send).then(() => location.replace("/"))')}`,
    ],
    ["that posts its answer", script('fetch("/v", { method: "POST", body: 6 * 7 }).then(() => location.reload())')],
    ["that presses its own button", `<form><button id="b">Go</button></form>${script("b.click()")}`],
    ["with a button for those whom it fails", `<button onclick="go()">Retry</button>${DOOR}`, { status: 403 }],
    ["inside the site's frame", `${MENU}<h1>Checking your browser</h1>${DOOR}`],
    ["whose script is a file", `<h1>Just a moment...</h1>${BUNDLE}`, { status: 503 }],
    ["of a vendor", script("window._cf_chl_opt = { cType: 'managed' }"), { status: 403 }],
    ["named in a header", BUNDLE, { status: 429, headers: { "x-vercel-mitigated": "challenge" } }],
  ]);
});

describe("a page that may be such a check", () => {
  itIs(undefined, "suspected", [
    ...[202, 401, 403, 429, 503].map(
      (status): Case => [`has only a script's file, and ${status}`, `<p>გთხოვთ დაელოდოთ</p>${BUNDLE}`, { status }],
    ),
    ["names its script so", '<p>გთხოვთ დაელოდოთ ცოტა ხანს</p><script src="/js/challenge.js"></script>'],
    ["sends the browser on", `<p>Kérjük, várjon egy pillanatot</p>${script('location = "/gate?t=81"')}`],
    ["hides its script", script('eval(atob("ZG9j"))'), { status: 521 }],
    ["only asks to wait, in Korean", `<h1>잠시만 기다려 주세요</h1>${BUNDLE}`],
    ["is one line and a script", `<p>გთხოვთ დაელოდოთ ცოტა ხანს</p>${BUNDLE}`],
    ["says so in Turkish", `<h1>Tarayıcınız kontrol ediliyor</h1>${BUNDLE}`],
  ]);
});

describe("a CAPTCHA", () => {
  itIs("blocked", "captcha", [
    ["as a widget", `<form><div class="h-captcha" data-sitekey="k"></div></form>${BUNDLE}`, { status: 403 }],
    ["as a picture", '<form><img src="/captcha.png"><input id="code"></form>', { status: 403 }],
    ["of a vendor", `<div id="px-captcha"></div>${BUNDLE}`, { status: 403 }],
    ["named in a header", BUNDLE, { status: 405, headers: { "x-amzn-waf-action": "captcha" } }],
  ]);
});

describe("a refusal of the client", () => {
  itIs("blocked", "refusal", [
    ["as a bare 403", "<h1>Forbidden</h1>", { status: 403 }],
    ["as text", "no robots", { status: 403, contentType: "text/plain" }],
    ["by a vendor", `<title>Attention Required! | Cloudflare</title>${BUNDLE}`, { status: 403 }],
    ["of its browser", "<main><h1>Your browser is not supported</h1><p>Try a newer one.</p></main>"],
    ["of its browser, in German", `${MENU}<h1>Ihr Browser wird nicht unterstützt</h1>${NOTE}`],
    ["of its browser, in Japanese", "<h1>お使いのブラウザはサポートされていません</h1>"],
  ]);
  itIs(undefined, "refusal", [
    ["with 400", "Unknown User-Agent", { status: 400, contentType: "text/plain" }],
    ["with 401", "<h1>No bots here</h1>", { status: 401 }],
    ["by its status alone", "<h1>Not Acceptable</h1>", { status: 406 }],
    ["in the site's own long page", MENU + NOTE.repeat(30), { status: 403 }],
    ["that names the browsers to use", "<h1>Selaimesi on vanha</h1><p>Käytä: Chrome, Firefox tai Safari.</p>"],
  ]);
});

describe("no check", () => {
  const reloadIn = (delay: string) => script(`setTimeout(() => location.reload(), ${delay})`);
  itIs(undefined, undefined, [
    ["an outage", "<h1>503 Service Unavailable</h1>", { status: 503 }],
    ["an outage that reloads", `<h1>Down for maintenance</h1>${reloadIn("5000")}`, { status: 503 }],
    [
      "an outage in Georgian that reloads slowly",
      `<h1>მალე დავბრუნდებით</h1>${reloadIn("60 * 1000")}`,
      { status: 503 },
    ],
    ["an outage in the site's frame", `${MENU}<h1>მალე დავბრუნდებით</h1>${BUNDLE}`, { status: 503 }],
    ["an outage with Retry-After", BUNDLE, { status: 503, headers: { "retry-after": "30" } }],
    ["a gateway's error with a script", `<h1>502</h1>${BUNDLE}`, { status: 502 }],
    ["a rate limit", "<p>Slow down.</p>", { status: 429 }],
    ["a rate limit that reloads", `<h1>Too Many Requests</h1>${reloadIn("3000")}`, { status: 429 }],
    ["a rate limit sent as 403", "API rate limit exceeded", { status: 403, contentType: "text/plain" }],
    ["a vendor's rate limit", `<title>a.test used Cloudflare to restrict access</title>${BUNDLE}`, { status: 429 }],
    ["a 404 that goes home", `<h1>Not found</h1>${script('location = "/"')}`, { status: 404 }],
    ["a login", "<h1>401 Authorization Required</h1>", { status: 401 }],
    ["an app", `<div id="root"></div>${script('if (!seen) { document.cookie = "a=1"; location = "/in" }')}`],
  ]);
  itIs("ok", undefined, [
    ["a short page with a script", `<h1>Ferry</h1>${NOTE}${BUNDLE}`],
    ["a page that reloads once for its time zone", `${MENU}<h1>Ferry</h1>${NOTE}${DOOR}`],
    [
      "a choice of language",
      `${NOTE}<a href="#" onclick="use('de')">Deutsch</a>${script("function use(l) { document.cookie = l; location.reload() }")}`,
    ],
    [
      "an age gate",
      `${NOTE}<button id="y">I am 18</button>${script('y.addEventListener("click", () => { document.cookie = "a=1"; location.reload() })')}`,
    ],
    ["a page that has noticed the browser's settings", `${MENU}<p>我们检测到浏览器禁用了图片。</p>${NOTE}${DOOR}`],
    ["a board that reloads each minute", `<h1>Departures</h1>${NOTE}${reloadIn("60000")}`],
    ["a guide to checks", `<h1>Checking your browser</h1>${NOTE}<pre>document.cookie = 1; location.reload()</pre>`],
    ["a page under a banner about old browsers", `<p>Your browser is out of date!</p><h1>Ferry</h1>${NOTE.repeat(2)}`],
    ["a list of browsers", `${MENU}<h1>Supported browsers</h1><p>Chrome, Firefox and Safari all work well.</p>`],
  ]);
});

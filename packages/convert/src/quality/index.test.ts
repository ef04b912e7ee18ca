import { describe, expect, it } from "vitest";
import { parseHtml } from "../html/parse.ts";
import { judgePage, judgeText } from "./index.ts";

interface Answer {
  title?: string;
  status?: number;
  url?: string;
  headers?: Record<string, string>;
}
type Case = [name: string, body: string, answer?: Answer];

function judge(body: string, { title = "Harbour", status = 200, url = "https://site.test/a", headers }: Answer = {}) {
  const root = parseHtml(`<!doctype html><html><head><title>${title}</title></head><body>${body}</body></html>`);
  const { quality, warning } = judgePage(root, { status, url, metadata: { title }, headers });
  return { quality, warning };
}

function itIs(quality: string, cases: Case[]): void {
  for (const [name, body, answer] of cases) {
    it(name, () => {
      const warning = expect.stringMatching(/^The [^\n]+: [^\n]+\.$/);
      expect(judge(body, answer)).toEqual(quality === "ok" ? { quality } : { quality, warning });
    });
  }
}

const NOTE = "<p>The ferry leaves the north pier at seven and is back before dusk, unless the wind turns east.</p>";
const SHORT = `<h1>Ferry times</h1>${NOTE}`;
const ARTICLE = `<article><h1>Ferry times</h1>${NOTE.repeat(30)}</article>`;
const BUNDLE = '<script type="module" src="/assets/index.js"></script>';
const LOGIN =
  '<form><label>Email</label><input name="user"><label>Password</label><input type="password"><button>Log in</button></form>';
const CAPTCHA =
  '<div class="g-recaptcha" data-sitekey="k"></div><script src="https://www.google.com/recaptcha/api.js"></script>';
const COOKIES =
  "<p>We and our partners use cookies to measure visits and to choose adverts.</p><button>Accept all</button>";
const BANNER = `<div id="cookie-banner"><h2>We value your privacy</h2>${COOKIES}</div>`;
const links = (count: number) =>
  Array.from({ length: count }, (_, n) => `<li><a href="/${n}">Chapter ${n}</a></li>`).join("");
const framed = (main: string) =>
  `<header><nav>${links(60)}</nav></header><main>${main}</main><footer>${NOTE.repeat(5)}</footer>`;

describe("a vendor's challenge", () => {
  const challenges: Case[] = [
    [
      "Cloudflare",
      "<noscript>Enable JavaScript and cookies to continue</noscript><script>window._cf_chl_opt={}</script>",
    ],
    ["Cloudflare", `<h1>Sorry</h1>${NOTE.repeat(6)}`, { title: "Attention Required! | Cloudflare" }],
    ["Cloudflare", ARTICLE, { headers: { "cf-mitigated": "challenge" } }],
    ["Akamai", `<div id="sec-if-cpt-container"></div>${BUNDLE}`],
    ["Imperva", '<iframe src="/_Incapsula_Resource?CWUDNSAI=9">Request unsuccessful.</iframe>'],
    ["Imperva", '<script src="/_Incapsula_Resource?SWJIYLWA=1"></script>'],
    ["DataDome", '<p>Please enable JS</p><script src="https://ct.captcha-delivery.com/c.js"></script>'],
    ["PerimeterX", '<div id="px-captcha"></div>'],
    ["AWS WAF", "", { headers: { "x-amzn-waf-action": "challenge" } }],
    ["AWS WAF", '<script>window.gokuProps = {};</script><div id="challenge-container"></div>'],
    ["Sucuri", "<script>var s={},sucuri_cloudproxy_js='';</script>"],
    ["Anubis", `<script id="anubis_challenge" type="application/json">{}</script>${NOTE.repeat(12)}`],
    ["Vercel", BUNDLE, { title: "Vercel Security Checkpoint" }],
    ["Vercel", "", { headers: { "x-vercel-mitigated": "deny" } }],
    ["DDoS-Guard", '<script src="/.well-known/ddos-guard/js-challenge/index.js"></script>'],
    ["SiteGround", '<meta http-equiv="refresh" content="0;/.well-known/sgcaptcha/?r=%2F">'],
    ["Amazon", '<form action="/errors/validateCaptcha"><input name="field-keywords"></form>'],
  ];
  it.each(challenges)("from %s is blocked and named, whatever its status", (vendor, body, answer = {}) => {
    for (const status of [200, 202, 403, 503]) {
      expect(judge(body, { ...answer, status })).toEqual({
        quality: "blocked",
        warning: expect.stringContaining(vendor),
      });
    }
  });
});

describe("blocked", () => {
  itIs("blocked", [
    [
      "a denial with a reference",
      "<h1>Access Denied</h1>You don't have permission to access this server.<p>Reference #18.2d351ab8</p>",
    ],
    [
      "a search engine's check",
      `<form id="captcha-form">${CAPTCHA}</form><div>Our systems have detected unusual traffic from your computer network.${NOTE.repeat(6)}</div>`,
    ],
    [
      "a challenge known only by its words",
      "<h1>site.test</h1><p>Checking if the site connection is secure</p><p>Enable JavaScript and cookies to continue</p>",
      { title: "Just a moment..." },
    ],
    [
      "an interruption",
      `<h1>Pardon Our Interruption</h1><p>Something made us think you were a bot.</p>${NOTE.repeat(4)}`,
    ],
    ["a bare CAPTCHA", `<form>${CAPTCHA}<button>Go</button></form>`],
    ["a check inside the site's frame", framed(`<h1>Are you a robot?</h1>${CAPTCHA}`)],
    ["a server's own 403", "<center><h1>403 Forbidden</h1></center><hr><center>nginx</center>", { status: 403 }],
    ["a rate limit", "<p>Slow down.</p>", { status: 429 }],
    [
      "a rate limit sent as a success",
      "<h1>Too Many Requests</h1><p>You have sent too many requests. Try again in a minute.</p>",
    ],
    ["German", "<h1>Zugriff verweigert</h1><p>Ihre IP-Adresse wurde vorübergehend gesperrt.</p>"],
    ["French", "<h1>Accès refusé</h1><p>Merci de confirmer que vous n’êtes pas un robot.</p>"],
    ["Russian", "<h1>Доступ ограничен</h1><p>Подтвердите, что вы не робот, чтобы продолжить.</p>"],
    ["Chinese", "<h1>安全验证</h1><p>您的访问过于频繁，请完成下方验证后继续。</p>"],
    ["Japanese", "<h1>アクセスが拒否されました</h1><p>このページにアクセスする権限がありません。</p>"],
  ]);
});

describe("loginWall", () => {
  itIs("loginWall", [
    ["a password form alone", LOGIN],
    ["a login page inside the site's frame", framed(`<h1>Sign in to Harbour</h1>${NOTE}${LOGIN}${CAPTCHA}`)],
    ["a redirect to a login address", NOTE + LOGIN, { url: "https://site.test/users/sign_in?next=/a" }],
    ["a login page that answers 403", `<h1>Log in</h1>${LOGIN}`, { status: 403 }],
    ["a form that asks for the name first", '<h1>Sign in</h1><form><input type="email"><button>Next</button></form>'],
    ["a demand with no form", framed("<h1>Minutes</h1><p>You must be logged in to view this page.</p>")],
    ["a 401", "<h1>401 Authorization Required</h1>", { status: 401 }],
    ["Spanish", `<h1>Iniciar sesión</h1>${NOTE}${LOGIN}`],
    ["Korean", "<p>로그인이 필요한 서비스입니다.</p>"],
  ]);
});

describe("consentWall", () => {
  itIs("consentWall", [
    ["a page before the page", `<h1>Before you continue to Harbour</h1>${COOKIES}`],
    [
      "a long one at a consent address",
      `${NOTE.repeat(20)}${COOKIES}`,
      { url: "https://consent.site.test/m?continue=a" },
    ],
    ["a consent box with nothing under it", BANNER],
    [
      "German",
      '<h1>Bevor Sie zu Hafen weitergehen</h1><p>Wir verwenden Cookies und Daten.</p><input type="submit" value="Alle akzeptieren">',
    ],
    ["Chinese", "<h1>我们重视您的隐私</h1><p>我们使用 Cookie 来改善您的体验。</p><button>全部接受</button>"],
  ]);
});

describe("soft404", () => {
  itIs("soft404", [
    [
      "an apology inside the site's frame",
      framed(`<h1>Page not found</h1><p>The page you’re looking for doesn’t exist.</p>${NOTE}`),
    ],
    ["a title alone", framed('<a href="/">Home</a>'), { title: "404 Not Found | Harbour" }],
    ["a number and an apology", "<h1>404</h1><p>This page could not be found.</p>"],
    ["an apology under a playful heading", "<h1>Lost at sea</h1><p>We couldn't find the page you wanted.</p>"],
    ["German", "<h1>Seite nicht gefunden</h1><p>Die gesuchte Seite existiert leider nicht.</p>"],
    ["Italian", "<h1>Pagina non trovata</h1>"],
    ["Japanese", "<h1>ページが見つかりません</h1><p>お探しのページは移動または削除された可能性があります。</p>"],
    ["Chinese", "<h1>页面不存在</h1><p>抱歉，您访问的页面已被删除。</p>"],
  ]);
});

describe("appShell", () => {
  itIs("appShell", [
    ["an empty root", `<div id="root"></div>${BUNDLE}`],
    ["an empty custom element", `<app-root></app-root>${BUNDLE}`],
    ["a root of any name", `<div id="harbour"></div>${BUNDLE}`],
    ["a root under a cookie banner", `<div id="app"></div>${BANNER}${BUNDLE}`],
    [
      "a root beside Imperva's sensor",
      `<div id="app"></div>${BUNDLE}<script src="/_Incapsula_Resource?SWJIYLWA=1"></script>`,
    ],
    ["an empty main region beside an unmarked footer", `<main></main><div>${NOTE.repeat(3)}</div>${BUNDLE}`],
    ["an empty main region", framed("") + BUNDLE],
    [
      "a skeleton inside a header and footer",
      framed(`<h1>Timetable</h1>${'<div class="skeleton-row"></div>'.repeat(4)}`) + BUNDLE,
    ],
    ["a loading message inside a header and footer", framed("<h1>Timetable</h1><p>Loading timetable…</p>") + BUNDLE],
    ["a loading message beside an unmarked menu", `<ul>${links(40)}</ul><div id="root">Loading...</div>${BUNDLE}`],
    [
      "a list that a script fills",
      `<h1>All our ferries today</h1><ul id="ferries"></ul><script>fill(document.getElementById("ferries"))</script>`,
    ],
    ["a page that a script writes", '<h1><a href="/">Sayings</a></h1><script>document.write(sayings)</script>'],
    ["a request for JavaScript", "<h1>JavaScript is disabled</h1><p>Please enable JavaScript to use this site.</p>"],
    [
      "a request in <noscript>",
      "<noscript>We're sorry but Harbour doesn't work properly without JavaScript enabled.</noscript>",
    ],
    ["French", "<p>Veuillez activer JavaScript pour continuer.</p>"],
    ["Japanese", framed("<p>読み込み中…</p>") + BUNDLE],
  ]);
});

describe("thin", () => {
  itIs("thin", [
    ["an empty 200", ""],
    ["two words", "<p>Coming soon</p>"],
    ["a frame with nothing in it", framed("")],
    ["a page whose only script counts visits", '<script src="https://www.googletagmanager.com/gtag/js"></script>'],
    ["an empty 503", "", { status: 503 }],
  ]);
});

describe("ok", () => {
  itIs("ok", [
    ["a short but complete page", `${SHORT}<a href="/more">More</a>`],
    ["a short page with scripts", SHORT + BUNDLE],
    ["a one-line page with scripts", `<h1>Ferry</h1><p>It leaves at seven every day.</p>${BUNDLE}`],
    [
      "a short page rendered into its root",
      `<noscript>You need to enable JavaScript to run this app.</noscript><div id="root">${SHORT}</div>${BUNDLE}`,
    ],
    ["a short page whose comments are loading", `${SHORT}<div class="spinner">Loading comments…</div>${BUNDLE}`],
    [
      "a short main region beside an empty widget",
      `<main><p>The ferry leaves the north pier at seven every single day.</p></main><div id="app"></div>${BUNDLE}`,
    ],
    ["a login box beside the main region", `<main>${SHORT}</main><div><h2>Log in</h2>${LOGIN}</div>`],
    ["a short Chinese page", `<h1>渡轮</h1><p>每天七点从北码头出发。</p>${BUNDLE}`],
    ["an article that answers 403", ARTICLE, { status: 403 }],
    [
      "an article called Access Denied",
      `<h1>Access Denied</h1><p>Verify you are human, it said.</p>${NOTE.repeat(30)}`,
    ],
    [
      "a short page about CAPTCHAs",
      `<h1>CAPTCHA</h1><p>A CAPTCHA is a test that asks you to "verify you are human" before a form is sent.</p>`,
    ],
    [
      "a short page about a denial",
      "<h1>Access denied</h1><p>The database gives this error when the account lacks a grant.</p>",
    ],
    ["a short page about 404", "<h1>404 Not Found</h1><p>This status means that nothing is at the address.</p>"],
    ["a guide to error pages", "<h1>Page not found</h1><p>We can't find the page? Then add <code>404.html</code>.</p>"],
    ["a room called 404", "<h1>404</h1><p>A double room on the fourth floor, facing the harbour.</p>"],
    ["a real 404", "<h1>Page not found</h1><p>The page you are looking for does not exist.</p>", { status: 404 }],
    ["a maintenance notice", "<h1>Back soon</h1><p>We are moving to a new server tonight.</p>", { status: 503 }],
    [
      "a page that shows a challenge's markup",
      `${SHORT}<pre>window._cf_chl_opt = {}; &lt;div id="px-captcha"&gt;</pre>`,
    ],
    [
      "a page with Cloudflare's injected script",
      `${SHORT}<script>window.__CF$cv$params={};a.src='/cdn-cgi/challenge-platform/scripts/jsd/main.js'</script>`,
    ],
    [
      "a page with other vendors' sensors",
      `${SHORT}<script src="/_Incapsula_Resource?SWJIYLWA=1"></script><script src="https://js.datadome.co/tags.js"></script>`,
    ],
    [
      "a contact form with a CAPTCHA",
      `<h1>Contact us</h1><form><textarea name="message"></textarea><p>Please verify you are human</p>${CAPTCHA}</form>`,
    ],
    ["a page under a cookie banner", BANNER + SHORT],
    ["a page under an unmarked cookie banner", `<div><h2>We value your privacy</h2>${COOKIES}</div>${SHORT}`],
    ["a cookie policy", `<h1>Cookie policy</h1><p>We set one cookie, which remembers your language.</p>${BANNER}`],
    ["a login form in the header", `<header>${LOGIN}</header>${SHORT}`],
    ["an unmarked login form beside the text", LOGIN + SHORT],
    ["an invitation to log in and comment", `${SHORT}<p>You must be logged in to post a comment.</p>`],
    ["a streamed article", `${framed("<p>Loading…</p>")}<div hidden id="S:0">${SHORT}</div>${BUNDLE}`],
    ["an article that a script reveals", `<div id="app"></div><div hidden>${ARTICLE}</div>${BUNDLE}`],
    [
      "a forum's posts in <noscript>",
      `<div id="app"></div><noscript>${NOTE.repeat(4)}<p>Best viewed with JavaScript enabled</p></noscript>${BUNDLE}`,
    ],
    ["an index of links", `<h1>Index</h1><ul>${links(8)}</ul>${BUNDLE}`],
    ["an index of links in <nav>", `<h1>Index</h1><nav>${links(20)}</nav>${BUNDLE}`],
    [
      "an index that links to error pages",
      '<h1>Errors</h1><ul><li><a href="/a">404 Not Found</a><li><a href="/b">Access denied</a></ul>',
    ],
    ["an article in an unclosed header", `<header>${ARTICLE}${BUNDLE}`],
  ]);
});

describe("a document that is not HTML", () => {
  it.each([
    ["ok", "The ferry leaves at seven and is back before dusk each day.\n", 200],
    ["ok", "{}", 200],
    ["ok", "404", 200],
    ["ok", "12:01 access denied for user ann", 200],
    ["ok", "Not found", 404],
    ["ok", NOTE.repeat(10), 403],
    ["thin", " \n", 200],
    ["blocked", "error code: 1020", 403],
    ["blocked", "Too Many Requests", 200],
    ["loginWall", '{"error":"no token"}', 401],
    ["soft404", "404 page not found\n", 200],
  ])("is %s when it is %j with status %i", (quality, text, status) => {
    const { check: _, ...rating } = judgeText(text, status);
    expect(rating).toEqual(quality === "ok" ? { quality } : { quality, warning: expect.any(String) });
  });
});

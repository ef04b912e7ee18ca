import { describe, expect, it } from "vitest";
import { convert } from "../convert.ts";

type Case = [name: string, body: string, source?: { url?: string; wasRendered?: boolean }];

const OPTIONS = { onlyMainContent: true, includeTags: [], excludeTags: [], removeBase64Images: true };

function itIs(quality: string, cases: Case[]): void {
  for (const [name, body, changes] of cases) {
    it(name, async () => {
      const source = { bytes: Buffer.from(body), url: "https://site.test/a", contentType: "text/html; charset=utf-8" };
      expect((await convert({ ...source, ...changes }, { ...OPTIONS, formats: [] })).quality).toBe(quality);
    });
  }
}

/** A heading, the notice, its button, the offer and its link, separated by bars. */
function wall(text: string, { button = "", href = "/x" } = {}): string {
  const [heading, notice, accept, offer, pay] = text.split("|");
  return `<h1>${heading}</h1><section><p>${notice}</p><button ${button}>${accept}</button></section>
    <section><p>${offer}</p><a href="${href}">${pay}</a></section>`;
}

const WALLS = {
  English:
    "Welcome to the Harbour Post|We and our 120 partners use cookies to show you adverts and to count visits.|Accept and continue|Read every article undisturbed for £3 a month.|Subscribe",
  French:
    "Bienvenue|Avec votre accord, nous déposons des traceurs pour financer le journal par la publicité.|Accepter et continuer|Lisez tous nos articles pour 4 € par mois.|Je m’abonne",
  Italian:
    "Benvenuto|Usiamo strumenti di profilazione per mostrarti annunci su misura.|Accetta e continua|Sostieni il nostro giornalismo.|Rifiuta e abbonati",
  Finnish:
    "Tervetuloa|Käytämme evästeitä mainosten kohdentamiseen ja kävijöiden laskemiseen.|Hyväksy kaikki|Lue kaikki jutut rauhassa.|Tilaa nyt",
  Polish:
    "Witamy|Używamy ciasteczek, aby dopasować reklamy do twoich zainteresowań.|Zgadzam się|Czytaj bez ograniczeń za 9 zł.|Kup dostęp",
  Turkish:
    "Hoş geldiniz|Size uygun reklamlar göstermek için çerezler kullanıyoruz.|Kabul et|Tüm yazıları rahatça okuyun.|Abone ol",
  Greek:
    "Καλώς ήρθατε|Επεξεργαζόμαστε προσωπικά δεδομένα για εξατομικευμένες διαφημίσεις.|Αποδοχή|Διαβάστε τα πάντα ελεύθερα.|Συνδρομή",
  Ukrainian:
    "Вітаємо|Ми використовуємо кукі, щоб показувати вам рекламу.|Погоджуюсь|Читайте всі статті спокійно.|Передплатити",
  Arabic:
    "مرحبا بكم|نستخدم ملفات تعريف الارتباط لعرض الإعلانات المناسبة لك.|أوافق|اقرأ جميع المقالات براحة.|اشترك الآن",
  Japanese: "ようこそ|広告の表示のためにクッキーを使用します。|同意して続ける|すべての記事を読めます。|購読する",
};
// The wording has no Georgian.
const GEORGIAN =
  "მოგესალმებით|ჩვენ და ჩვენი პარტნიორები ვიყენებთ ქუქი-ფაილებს სტუმრების დასათვლელად და შეთავაზებების საჩვენებლად.|ვეთანხმები|წაიკითხეთ ყველა სტატია თვეში 5 ₾.|გამოწერა";

const NOTE = "<p>The ferry leaves the north pier at seven and is back before dusk, unless the wind turns east.</p>";
const SHORT = `<h1>Ferry times</h1>${NOTE}`;
const MENU = '<nav><a href="/">Home</a><a href="/subscribe">Subscribe</a></nav>';
const NOTICE = "<p>We use cookies to measure visits and to choose adverts.</p><button>Accept all</button>";
const CHOICE = `${NOTICE}<p>Or read without adverts for €3 a month.</p><a href="/subscribe">Subscribe</a>`;
const PURPOSES = "<p>Our partners keep cookies on your device, and use them to build a profile for advertising.</p>";
const APP = '<div id="root"></div><script src="/app.js"></script>';
const FRAME = '<iframe id="sp_message_iframe_1" src="https://cdn.privacy-mgmt.com/index.html"></iframe>';
const SENT = { url: "https://site.test/gate?from=%2Fa" };

describe("a consent wall", () => {
  itIs("consentWall", [
    ...Object.entries(WALLS).map(([language, text]): Case => [`in ${language}`, `<main>${wall(text)}</main>`]),
    ["inside the site's frame", `${MENU}<main>${wall(WALLS.English)}</main><footer>${NOTE}</footer>`],
    ["known by what its button does", wall(GEORGIAN, { button: `onclick="document.cookie = 'a=1'"` })],
    [
      "known by its button's name and its address",
      wall(GEORGIAN, { button: 'id="accept"' }).replace("ქუქი", "cookie"),
      SENT,
    ],
    ["known by its form", `<form action="/consent">${wall(GEORGIAN)}</form>`],
    ["with links for buttons", wall(WALLS.English).replace(/<button >(.*?)<\/button>/, '<a href="/a?ok=1">$1</a>')],
    ["that lists every purpose", `<h1>Harbour Post</h1>${PURPOSES.repeat(25)}${CHOICE}`],
    ["as a dialog over nothing", `${MENU}<h1>Harbour Post</h1><div role="dialog">${CHOICE}</div>`],
    ["over an app that stayed empty", `${APP}<div id="consent">${CHOICE}</div>`, { wasRendered: true }],
    ["in a frame", `<h1>Harbour Post</h1>${FRAME}`],
    [
      "that a platform's script will draw",
      `${SHORT}<script src="https://cdn.privacy-mgmt.com/wrapper.js"></script>`,
      { url: "https://site.test/zustimmung/auswahl.html?from=https%3A%2F%2Fsite.test%2Fa" },
    ],
  ]);
});

describe("no consent wall", () => {
  const prices = '<p>The basic plan is €3 a month, for one boat.</p><a href="/checkout">Subscribe</a>';
  itIs("ok", [
    ["a short article under such a choice", `<div id="consent">${CHOICE}</div>${SHORT}`],
    ["a short article under an unmarked one", `<div>${CHOICE}</div>${SHORT}`],
    ["a short article with a way back in its address", `<div id="consent">${CHOICE}</div>${SHORT}`, SENT],
    ["a short article with a banner and a menu", `${MENU}<main>${SHORT}</main><div>${NOTICE}</div>`],
    ["a short article beside a platform's frame", SHORT + FRAME],
    [
      "a page of links under such a choice",
      `<div id="consent">${CHOICE}</div>${'<a href="/1">Ferry times</a>'.repeat(9)}`,
    ],
    ["a list of prices with a banner", `<h1>Pricing</h1>${prices}<div>${NOTICE}</div>`],
    ["an offer with a banner", `<main><h1>Join us</h1>${prices}</main><div>${NOTICE}</div>`],
    ["a cookie policy with its own button", `<h1>Cookie policy</h1>${PURPOSES.repeat(6)}${CHOICE}`],
    ["an article about such walls", `<article><h1>Pay or agree</h1>${PURPOSES.repeat(20)}${CHOICE}</article>`],
    ["a recipe", '<h1>Oat cookies</h1><p>These cookies keep for a week.</p><a href="/subscribe">Subscribe</a>'],
    ["an article at an address about consent", SHORT + NOTE, { url: "https://site.test/consent" }],
    ["a form with terms to accept", `<h1>Book a berth</h1>${prices}<button>Accept and book</button>`],
  ]);
  itIs("appShell", [["an app under such a choice, before its scripts run", `${APP}<div id="consent">${CHOICE}</div>`]]);
});

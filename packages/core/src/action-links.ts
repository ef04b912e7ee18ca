// Links that do something when they are followed: they sign out, fill a basket, delete or vote.

const anyOf = (words: string) => `(?:${words.trim().split(/\s+/).join("|")})`;
const whole = (pattern: string) => new RegExp(`^${pattern}$`, "u");

// Names are compared in lower case, without accents and separators.
const SIGN_OUT = anyOf(`(?:log|sign)(?:me)?(?:out|off) endsession abmelden abmeldung ausloggen (?:se|me)?deconnecter
  deconnexion cerrarsesion desconectar terminarsessao encerrarsessao disconnetti uitloggen afmelden loggaut loggut logud
  wyloguj(?:sie)? odhlasit(?:se)? odhlaseni kijelentkezes kirjauduulos cikisyap deconectare dangxuat выити выходизаккаунта
  ログアウト 退出登录 登出 로그아웃`)
  .normalize("NFKD")
  .replace(/\p{M}/gu, "");
const BASKET = anyOf(`(?:shopping)?(?:cart|basket|bag) trolley wish?list watchlist compare(?:list)? favou?rites?
  warenkorb merkzettel merkliste wunschliste panier carrito cesta carrello carrinho winkelwagen winkelmand(?:je)? koszyka?
  kosiku? varukorg(?:en)? kurv sepete? korzina корзину`);
const CHANGE = anyOf(`add(?:item|product)? remove(?:item)? delete del update change clear empty hinzufuegen hinzufugen
  ajouter ajout anadir agregar aggiungi adicionar toevoegen dodaj ekle legen добавить`);
const TO = anyOf("to from my au al a ao aan in den do i till в");
const FILLS_BASKET =
  `(?:${CHANGE}${TO}{0,2}${BASKET}(?:action)?|${BASKET}${CHANGE}|(?:in(?:den|die)?|aufden|do|в)${BASKET}(?:legen)?|buynow|カートに入れる|加入购物车)`
    .normalize("NFKD")
    .replace(/\p{M}/gu, "");
const UNSUBSCRIBE = anyOf("unsubscribe abbestellen (?:se)?desabonner desinscription darsedebaja uitschrijven");
const ANSWER = "(?:accept|allow|agree|reject|decline)(?:all)?";
const CONSENTS = `(?:${ANSWER}cookies|(?:cookies?|consent)${ANSWER})`;
const ALTERS =
  anyOf(`delete destroy remove trash (?:up|down|un)?vote (?:un|dis)?like un(?:follow|watch) revoke deactivate
  mark(?:all)?(?:as)?read loschen loeschen entfernen supprimer eliminar borrar elimina excluir verwijderen usun удалить`);

const IS_SIGN_OUT = whole(
  `(?:do|user|customer|account|member|my|wp|special(?:user)?|j(?:spring)?security)?${SIGN_OUT}(?:user|action|servlet|all)?`,
);
const IS_PLAIN_ACTION = whole(`(?:${SIGN_OUT}|${FILLS_BASKET}|${UNSUBSCRIBE}|${CONSENTS})`);
const IS_BASKET = whole(BASKET);
const IS_CHANGE = whole(CHANGE);
const IS_ALTERING = whole(`${ALTERS}(?:item|post|comment|account|user|product|entry|message|file)?`);
/** Nearly every URL is let through by this one test. */
const MAY_ACT =
  /out|off|cookie|consent|sess?|del|add|rem|cart|bask|bag|list|compar|favo|sub|vote|like|un[fw]|des|trash|revoke|deac|mark|meld|logg|logu|conn?e|korb|merk|panier|carr|cesta|winkel|kos|k[ou]r|sepet|troll|buy|sch|entf|suppr|elim|borrar|exclu|verw|usun|odhl|kij|kirj|cik|dang|abbe|baja|sair|salir|esci|%/i;

const IS_READING_MATTER = whole(
  anyOf(`docs? documentation manuals? man\\d? guides? reference ref apireference apidocs? help support faqs? kb wiki blogs?
    articles? news tutorials? learn howtos? glossary tags? categor(?:y|ies) questions examples? library libraries sdks? cli
    commands? methods? functions? hooks endpoints? components? icons? packages? handbook handbuch hilfe aide ayuda blob tree
    dictionary latest stable`),
);
const DOCS_HOST = /^(docs?|developers?|help|support|learn|manual|wiki|kb)\./;
const IS_ACCOUNT = whole(
  anyOf(`(?:my)?accounts? users? customers? members? profile auth o?auth2 sso saml2? oidc openidconnect cas identity
    sessions? login admin portal app secure security (?:mein)?konto (?:mon)?compte (?:mi)?cuenta indexphp`),
);
const NAMES_A_COMMAND = whole(
  anyOf(
    "action act a do op cmd command task mode func function method route controller event view page p q r go mainpage dispatch type title wcajax",
  ),
);
const NAMES_A_TOPIC = whole("(?:view|page|p|q|title|type)");
const STATIC_FILE = /\.(s?html?|md|rst|txt|pdf)$/i;
const SCRIPT = /\.(php\d?|aspx?|ashx|jsp|do|action|cfm|cgi|pl|js|json|s?html?)$/i;
const IS_ID = /^(\d+|[\da-f-]{16,})$/i;

const nameOf = (text: string) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** With the route of an app, such as `#/logout`. */
const segmentsOf = (url: URL) => `${url.pathname}/${url.hash.slice(1)}`.split("/").filter(Boolean).map(decoded);

const isReadingMatter = (url: URL, names: string[]) =>
  DOCS_HOST.test(url.hostname) || names.some((name) => IS_READING_MATTER.test(name));

const isCommand = (name: string) => IS_SIGN_OUT.test(name) || IS_PLAIN_ACTION.test(name);

function queryActs({ searchParams }: URL, isAtBasket: boolean): boolean {
  for (const [key, text] of searchParams) {
    const [name, value] = [nameOf(key), nameOf(text)];
    if (/^(0|false|no)$/.test(value)) continue;
    if (isCommand(name) || (IS_ALTERING.test(name) && name !== "like" && /\d|^(true|yes)$/.test(value))) return true;
    if (isAtBasket && IS_CHANGE.test(name)) return true;
    if (/^(cookie)?consent$/.test(name) && /^(1|yes|true|accept|all)$/.test(value)) return true;
    if (!NAMES_A_COMMAND.test(name)) continue;
    // `route=checkout/cart/add`, `task=user.logout`
    const parts = text.split(/[/.|]/).map(nameOf);
    if (parts.some((part) => IS_READING_MATTER.test(part))) continue;
    // `?q=logout` is a search, and `?title=Delete` an article.
    if (NAMES_A_TOPIC.test(name) && !/[/:]/.test(text) && !(/^(page|view)$/.test(name) && isCommand(value))) continue;
    const last = parts.at(-1) ?? "";
    if (isCommand(last) || isCommand(parts.slice(-2).join("")) || IS_ALTERING.test(last)) return true;
    if (/^(add|remove|update)product$/.test(last) || (isAtBasket && IS_CHANGE.test(last))) return true;
  }
  return false;
}

/**
 * Whether the URL says that requesting it would change something. A manual has pages with the same names, so a doubtful
 * one counts only for a crawl that `isSignedIn`, which has something to lose.
 */
export function isActionUrl(url: URL, isSignedIn: boolean): boolean {
  if (!MAY_ACT.test(url.pathname + url.search + url.hash)) return false;
  const segments = segmentsOf(url);
  const names = segments.map((segment) => nameOf(segment.replace(SCRIPT, "")));
  const basketAt = names.findIndex((name) => IS_BASKET.test(name));
  if (url.search && queryActs(url, basketAt >= 0)) return true;
  if (/^special:(user)?logout$/i.test(segments.at(-1) ?? "")) return true;

  const isStatic = STATIC_FILE.test(url.pathname) && !url.search;
  return names.some((name, at) => {
    const isBasketChange = basketAt >= 0 && at > basketAt && at <= basketAt + 2 && IS_CHANGE.test(name);
    const isConsent = /^(cookies?|consent)$/.test(names[at - 1] ?? "") && isCommand(`consent${name}`);
    const isNamed = isConsent || isCommand(name) || (/^(sair|salir|esci)$/.test(name) && isSignedIn);
    if (!isBasketChange && !isNamed && !IS_ALTERING.test(name)) return false;
    const before = names.slice(0, isBasketChange ? basketAt : at);
    const hasId = [segments[at - 1], segments[at + 1]].some((segment) => IS_ID.test(segment ?? ""));
    const isLast = segments.slice(at + 1).every((segment) => IS_ID.test(segment));
    // `/articles/7/delete` acts, though `/articles/delete` and `/blog/2024/05/delete` are texts.
    const isOfRecord = hasId && isLast && !isStatic && !/\/(19|20)\d\d\//.test(url.pathname);
    if (isOfRecord && !isReadingMatter(url, before.slice(0, -2)) && !/^(docs?|manual)$/.test(before.at(-2) ?? ""))
      return true;
    if (isReadingMatter(url, before)) return false;
    if (isBasketChange) return !isStatic;
    if (!isLast && !/\d/.test(segments.slice(at + 1).join(""))) return false;
    const isOfAccount = IS_ACCOUNT.test(before.at(-1) ?? "");
    if (!isNamed) return !isStatic && (url.search !== "" || isOfAccount);
    if (before.length === 0 || isOfAccount || url.search !== "") return true;
    return isSignedIn || (!isStatic && before.length === 1 && !/^(api|v?\d+x?)$/.test(before[0] ?? ""));
  });
}

/** A quick test of a link's text, which few pass. */
export const MAY_BE_ACTION_LABEL =
  /^[\s+×→]*(?:(?:log|sign)\W?(?:me|o|u|ga? ?u)|add\W|accept |reject |buy\W|remove|delete|unsub|abm|abb|ausl|in d|auf d|[sm]e d|d[eé](?:con|s[aci])|d[ao](?:rse|daj| k)|cerrar|terminar|encerrar|disconn|uit[ls]|afm|wyl|odh|kij|kirj|[çc][ıi]k|ajou|a[ñn]ad|ag[rg]|adic|toev|sepet|l[öo]e?sch|entf|suppri|elimina|borrar|excluir|verwij|usu[nń]|sair|salir|esci|[вуロカ退登加로]|доб)/i;

/** Whether a link's text says that it acts, where its URL says nothing. */
export function isActionLabel(label: string, url: URL): boolean {
  // "Log out (ann)"
  const name = nameOf(label.replace(/[([].*/s, "").replaceAll("ı", "i"));
  const names = segmentsOf(url).map(nameOf);
  const address = nameOf(decoded(url.pathname + url.search));
  // A link to a text about it most often repeats its title in its URL.
  if (name === "" || address.includes(name) || isReadingMatter(url, names.slice(0, -1))) return false;
  if (!url.search && (STATIC_FILE.test(url.pathname) || names.length === 0)) return false;
  if (IS_PLAIN_ACTION.test(name) || /^(sair|salir|esci)$/.test(name)) return true;
  // In capitals, it is a keyword of SQL or HTTP.
  return IS_ALTERING.test(name) && /\d/.test(address) && label !== label.toUpperCase();
}

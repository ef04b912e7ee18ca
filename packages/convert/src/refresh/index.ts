import { isAssetUrl, parseLink } from "@longline/core/light";
import type { Refresh, Source } from "../conversion.ts";
import type { OpenedPage } from "../open-page.ts";
import { type QualityRating, rateAs } from "../quality/rating.ts";
import { PARAGRAPH } from "../quality/text-length.ts";
import { withQueryIn } from "../query-charset.ts";
import { type Directive, firstDue } from "./directive.ts";
import { isStub, type Notice, readNotice } from "./notice.ts";
import { goesUnasked, inlineCodeOf, likelyDirective, mayGoElsewhere, setsCookie, sureDirective } from "./scripts.ts";

/** The longest delays that are followed. Nobody reads a page within the first, whatever it holds. */
const MOST_SECONDS = { anyPage: 1, stub: 30, saysMoved: 60, reload: 5 };
const LARGEST_SCRIPTED_STUB_BYTES = 32 * 1_024;
const LOCATION = Buffer.from("location");
const DOCUMENT_PATH = /\.(?:pdf|docx?|xlsx?|pptx?|od[tsp]|rtf|csv)$/i;

interface Finding {
  refresh?: Refresh;
  /** Set when only a browser can tell where the page leads. */
  rating?: QualityRating;
  warning?: string;
}

const NOTHING: Finding = {};
const LEADS_ON_BY_SCRIPT = rateAs("appShell", "a script in it leads to another page");

/** Weighs what `findRefresh` found against what the page was judged to be. */
export function withQuality(found: Finding, judged: QualityRating, wasRendered = false): Finding {
  const { refresh } = found;
  if (judged.quality === "blocked") {
    return refresh && !wasRendered ? { refresh: { ...refresh, holds: "content", needsScripts: true } } : NOTHING;
  }
  if (!refresh && (judged.quality === "loginWall" || judged.quality === "consentWall")) return NOTHING;
  const leadsHome = refresh !== undefined && new URL(refresh.url).pathname === "/";
  return judged.quality === "soft404" && leadsHome ? NOTHING : found;
}

/** Decides whether a page's `Refresh` header, meta refresh or script makes it a redirect. The tree is not changed. */
export function findRefresh(page: OpenedPage, { headers, status = 200, wasRendered }: Partial<Source>): Finding {
  const { root, declared, body } = page;
  const directive = firstDue(headers?.refresh, declared.meta);
  const isSoon = directive !== undefined && directive.seconds <= MOST_SECONDS.saysMoved;
  const mayBeScripted =
    body.length <= LARGEST_SCRIPTED_STUB_BYTES &&
    (typeof body === "string" ? body.includes("location") : body.includes(LOCATION));
  // An error page that leads to the home page must not pass for that page.
  if (status >= 400 || !(isSoon || mayBeScripted)) return NOTHING;

  const inlineCode = () => inlineCodeOf(declared.script, declared.html[0]);
  // The word is common in prose, and reading the notice costs a walk.
  if (!isSoon && !mayGoElsewhere(inlineCode())) return NOTHING;

  const notice = readNotice(root);
  const code = notice ? inlineCode() : [];
  const byDirective = isSoon ? judge(page, directive, notice) : NOTHING;
  if (byDirective.refresh && !wasRendered && setsCookie(code)) {
    return { refresh: { ...byDirective.refresh, needsScripts: true }, rating: LEADS_ON_BY_SCRIPT };
  }
  if (byDirective.refresh || !notice || !isStub(notice, false) || !mayGoElsewhere(code)) return byDirective;

  const sure = setsCookie(code) ? undefined : sureDirective(code);
  if (sure) return judge(page, sure, notice);
  if (notice.length >= PARAGRAPH) return byDirective;
  if (!wasRendered) return notice.saysMoved || goesUnasked(code) ? { rating: LEADS_ON_BY_SCRIPT } : byDirective;
  // The browser does not wait out a long countdown.
  const likely = notice.saysMoved ? likelyDirective(code) : undefined;
  return likely ? judge(page, likely, notice) : byDirective;
}

function judge({ url, baseUrl, charset }: OpenedPage, { seconds, target }: Directive, notice?: Notice): Finding {
  const resolve = (href: string) => parseLink(withQueryIn(charset, href), baseUrl);
  const from = URL.parse(url);
  const to = target ? resolve(target) : from;
  // A page can be named like a script, as `/sdks/node.js` is.
  if (!to || !from || (isAssetUrl(to) && !to.pathname.endsWith(".js"))) return NOTHING;
  to.username = to.password = "";

  const linksToTarget = notice?.hrefs.some((href) => resolve(href)?.href === to.href) ?? false;
  const leadsOn = notice !== undefined && isStub(notice, linksToTarget);
  const holds = !leadsOn || notice.saysDownload ? "content" : notice.length > 0 ? "notice" : "nothing";
  if (to.origin === from.origin && to.pathname === from.pathname) {
    const isReload = to.search === from.search;
    if (isReload && leadsOn && seconds <= MOST_SECONDS.reload) return { refresh: { url: to.href, holds, isReload } };
    // A live page adds the time to its own address, to get round caches.
    if (isReload || (!leadsOn && seconds > 0)) return NOTHING;
  }
  if (holds === "content" && DOCUMENT_PATH.test(to.pathname)) return NOTHING;

  const most = !leadsOn ? MOST_SECONDS.anyPage : notice.saysMoved ? MOST_SECONDS.saysMoved : MOST_SECONDS.stub;
  if (seconds <= most) return { refresh: { url: to.href, holds } };
  if (seconds > MOST_SECONDS.stub) return NOTHING;
  return {
    warning: `The page leads to ${to.href} after ${seconds} seconds. That was not followed, as the page has content of its own.`,
  };
}

// The parts of a URL that name a visit and not a page: tracking parameters and session ids.

const TRACKING_PARAMETER =
  /^(utm_\w+|gclid|gclsrc|gbraid|wbraid|dclid|fbclid|msclkid|twclid|ttclid|yclid|igshid|srsltid|li_fat_id|mc_[ce]id|mkt_tok|_ga|_gl|_hsenc|_hsmi)(=|$)/i;

/** The cache's stored keys depend on the list above, so it is not added to. */
const MORE_TRACKING =
  /^(amp(;|%3B)utm_\w+|(pk|mtm|piwik|matomo)_(campaign|kwd|keyword|source|medium|content|cid|group|placement)|hsa_\w+|__hs(tc|sc|fp)|hsCtaTracking|gad_(source|campaignid)|_gac|s_kwcid|ef_id|epik|igsh|mibextid|vero_(id|conv)|oly_(anon|enc)_id|_openstat|ysclid|wt[._]mc(_id)?|at_(medium|campaign)|itm_(source|medium|campaign|content|term)|elqTrack(Id)?|_kx|ck_subscriber_id|irclickid|cjevent|rdt_cid|sccid)(=|$)/i;

/** Names that only a framework's session has. */
const SESSION_PARAMETER =
  /^(jsessionid|phpsess(ion)?id|aspsessionid\w*|asp\.net_sessionid|cfid|cftoken|oscsid|oscadminid|zenid|xtcsid|modsid|cgisessid|jservsessionid\w*|bv_sessionid|bv_engineid|force_sid|fe_typo_user|sesskey|cakephp|ci_session|_session_id)=/i;

/** Names that may as well be a story's or a talk's, so the value has to look like a session's too. */
const MAYBE_SESSION =
  /^(?:sid|sess|sessid|session[_-]?id|sessionkey)=([a-z\d]{16,128})$|^(?:s|session)=([a-f\d]{32})$/i;

const PATH_PARAMETER = /(?:;|%3B)(?:jsessionid|phpsessid|jservsessionid\w*|cfid|cftoken)(?:=|%3D)[^/;]*/gi;
const MAYBE_PATH_PARAMETER = /;(?:sid|sessid|session_?id)=([^/;]{16,})/gi;
/** ASP.NET without cookies: `/(S(id))/`, with `A`, `F` and `X` parts beside it, and version 1's `/(id)/`. */
const ASP_SEGMENT = /\/\((?:(?:[ASFX]\([\w-]+\))+|[a-z0-5]{24})\)(?=\/|$)/g;
const NAMED_SEGMENT = /\/(?:oscsid|zenid|xtcsid|phpsessid|jsessionid|sid|session_?id)[/=,-]([a-z\d]{20,})(?=\/|$)/gi;

/** Whether letters and digits are mixed as by chance. A slug such as `keynote2024` changes between them only once. */
export const looksRandom = (value: string): boolean =>
  /^[a-f\d]{32}$/i.test(value) ? /[a-f]/i.test(value) : (value.match(/\d[a-z]|[a-z]\d/gi)?.length ?? 0) >= 3;

const HAS_TRACKING = new RegExp(`[?&](${TRACKING_PARAMETER.source.slice(1)}|${MORE_TRACKING.source.slice(1)})`, "i");

/** A quick test that needs no parsing. */
export const mayHaveTracking = (href: string): boolean => href.includes("?") && HAS_TRACKING.test(href);

export const isTrackingInCache = (parameter: string): boolean => TRACKING_PARAMETER.test(parameter);
const isTracking = (parameter: string) => TRACKING_PARAMETER.test(parameter) || MORE_TRACKING.test(parameter);

function isSession(parameter: string): boolean {
  const [, one, other] = MAYBE_SESSION.exec(parameter) ?? [];
  return SESSION_PARAMETER.test(parameter) || looksRandom(one ?? other ?? "");
}

/** The same object if it has none of them. The other parameters keep their spelling. */
export function withoutParameters(url: URL, isUnwanted: (parameter: string) => boolean): URL {
  if (!url.search) return url;
  const parameters = url.search.slice(1).split("&");
  const kept = parameters.filter((parameter) => !isUnwanted(parameter));
  return kept.length === parameters.length ? url : Object.assign(new URL(url), { search: kept.join("&") });
}

export const withoutTracking = (url: URL): URL => withoutParameters(url, isTracking);

export function withoutSessionInPath(url: URL): URL {
  const path = url.pathname;
  if (!/[;(]|%3B|[sn]_?id[/=,-]/i.test(path)) return url;
  const ifRandom = (whole: string, value: string) => (looksRandom(value) ? "" : whole);
  const pathname = path
    .replace(PATH_PARAMETER, "")
    .replace(MAYBE_PATH_PARAMETER, ifRandom)
    .replace(ASP_SEGMENT, "")
    .replace(NAMED_SEGMENT, ifRandom);
  return pathname === path ? url : Object.assign(new URL(url), { pathname });
}

/** Without session ids and tracking. The same object if it has none. */
export const withoutVisitParts = (url: URL): URL =>
  withoutParameters(withoutSessionInPath(url), (parameter) => isTracking(parameter) || isSession(parameter));

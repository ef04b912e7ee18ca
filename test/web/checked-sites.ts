import { type Answer, type Handler, page, type Site, startSite, type Visit } from "../support/site.ts";

/** Only a browser says what a request is for. */
export const isBrowser = ({ headers }: Visit) => headers["sec-fetch-dest"] === "document";
export const inBrowser = (site: Site) => site.visits.filter(isBrowser).map(({ path }) => path);

export const anyTitle: Handler = ({ path }) => (/sitemap|robots/.test(path) ? undefined : page(`Behind ${path}`));

/** A check in Georgian, which no wording knows. */
export const checkPage = (cookie: string, delayMs = 100) =>
  `<!doctype html><meta charset="utf-8"><p>გთხოვთ დაელოდოთ</p><script>
    setTimeout(() => { document.cookie = "${cookie}; path=/"; location.reload() }, ${delayMs})</script>`;

interface Door {
  status?: number;
  delayMs?: number;
  /** Whether a request with a valid cookie is still turned away. */
  refuses?(visit: Visit): boolean;
  /** What is sent in place of the page. */
  answer?(check: string, visit: Visit): Answer;
}

/** A site that is behind a check as a whole. A cookie is valid only with the User-Agent that it was given to. */
export async function startChecked(behind: Handler = anyTitle, { status = 503, delayMs, refuses, answer }: Door = {}) {
  const owners = new Map<string, string | undefined>();
  const checked: Visit[] = [];
  let given = 0;
  const site = await startSite((visit, response) => {
    const token = /door=(\w+)/.exec(visit.headers.cookie ?? "")?.[1] ?? "";
    const agent = visit.headers["user-agent"];
    if (owners.has(token) && owners.get(token) === agent && !refuses?.(visit)) return behind(visit, response);
    checked.push(visit);
    owners.set(`t${++given}`, agent);
    const body = checkPage(`door=t${given}`, delayMs);
    return answer?.(body, visit) ?? { status, body };
  });
  return { ...site, checked, expireCookies: () => owners.clear() };
}

import type { SearchCategory, SearchQuery } from "@longline/core";
import { bareHost, isWithinDomain } from "../urls.ts";

/** `operator` goes into the query, and `matches` checks each hit, since many engines ignore operators. */
interface Rule {
  operator: string;
  matches(url: URL): boolean;
}

const sites = (list: string) => list.split(" ").map(siteRule);

/** A hit that matches several categories gets the first. */
const CATEGORIES: [SearchCategory, Rule[]][] = [
  ["pdf", [{ operator: "filetype:pdf", matches: isPdf }]],
  ["github", sites("github.com")],
  [
    "research",
    sites(
      "arxiv.org biorxiv.org medrxiv.org ncbi.nlm.nih.gov nature.com science.org ieee.org acm.org " +
        "sciencedirect.com springer.com wiley.com plos.org",
    ),
  ],
  [
    "developer",
    sites(
      "github.com gitlab.com stackoverflow.com developer.mozilla.org learn.microsoft.com readthedocs.io " +
        "npmjs.com pypi.org docs.rs pkg.go.dev",
    ),
  ],
  ["gov", sites("gov mil gov.uk europa.eu gc.ca canada.ca gov.au govt.nz gov.in gouv.fr bund.de go.jp")],
];

/** The first alternative passes over quoted phrases, in which `site:` is only text. */
const SITE_OPERATOR = /(?<![^\s(])(-?)site:"?([^\s()"|]+)"?|"[^"]*"/gi;

interface Filter {
  /** To be added to the query. */
  operators: string[];
  /** Null if the URL is filtered out. */
  admit(url: URL): { category?: SearchCategory } | null;
}

export function createFilter(query: SearchQuery): Filter {
  const typed = [...query.query.matchAll(SITE_OPERATOR)];
  const typedWith = (sign: string) => typed.flatMap(([, mark, site]) => (site && mark === sign ? siteRule(site) : []));
  const included = (query.includeDomains ?? []).map(siteRule);
  const excluded = (query.excludeDomains ?? []).map(siteRule);
  const categories = CATEGORIES.filter(([name]) => query.categories?.includes(name));
  const inCategories = categories.flatMap(([, rules]) => rules);

  const required = [included, typedWith(""), inCategories].filter((rules) => rules.length > 0);
  const refused = [...excluded, ...typedWith("-")];
  return {
    operators: [anyOf(included), anyOf(inCategories), ...excluded.map(({ operator }) => `-${operator}`)].filter(
      Boolean,
    ),
    admit(url) {
      const isIn = (rules: Rule[]) => rules.some((rule) => rule.matches(url));
      if (isIn(refused) || !required.every(isIn)) return null;
      const category = categories.find(([, rules]) => isIn(rules))?.[0];
      return category ? { category } : {};
    },
  };
}

function anyOf(rules: Rule[]): string {
  const operators = [...new Set(rules.map(({ operator }) => operator))];
  return operators.length > 1 ? `(${operators.join(" OR ")})` : operators.join("");
}

/** Takes `example.com`, `.gov`, `*.example.com` or `https://example.com/docs`, where the path is a prefix. */
function siteRule(site: string): Rule {
  const bare = site
    .trim()
    .replace(/^https?:\/\//i, "")
    .replace(/^\*?\./, "");
  const parsed = URL.parse(`http://${bare}`);
  if (!parsed) return { operator: `site:${encodeURIComponent(bare.toWellFormed())}`, matches: () => false };
  const domain = bareHost(parsed.hostname);
  const path = parsed.pathname.replace(/\/?\*?$/, "");
  return {
    operator: `site:${domain}${path}`,
    matches: (url) =>
      isWithinDomain(bareHost(url.hostname), domain) && url.pathname.toLowerCase().startsWith(path.toLowerCase()),
  };
}

function isPdf({ hostname, pathname }: URL): boolean {
  return /\.pdf$/i.test(pathname) || (isWithinDomain(hostname, "arxiv.org") && pathname.startsWith("/pdf/"));
}

import type { Element } from "domhandler";
import { scriptOpening } from "../quality/vendors.ts";

const RUNS = /^$|^module$|script$/i;
const ONLY_MEASURES =
  /googletagmanager|google-analytics|gtag\(|dataLayer|plausible|matomo|_paq|hotjar|fbevents|cloudflareinsights|\/cdn-cgi\/|recaptcha|hcaptcha|turnstile|adsbygoogle|cookielaw|cookiebot/;
const WRITES =
  /\.(?:(?:inner|outer)HTML|textContent|innerText)\s*\+?=[^=]|\.(?:insertAdjacent\w+|append|appendChild|appendTo|prepend|replaceChildren|replaceWith|insertRow|attachShadow|html|load|mount|render|DataTable)\(/;
const FETCHES = /\bfetch\(|XMLHttpRequest|\$\.(?:ajax|get|getJSON|post)\(|\baxios\b|\.load\(['"]|IntersectionObserver/;
const HOLDS_MARKUP =
  /<(?:p|li|t[rd]|h[2-6]|article|section)[ >]|createElement\(\s*['"](?:p|li|t[rd]|article|section)['"]/;
// Code that replaces markup may only draw again what the server has sent.
const APPENDS = /HTML\s*\+=|\.(?:insertAdjacent\w+|append\w*|prepend)\(/;
const LOADS_ANOTHER = /createElement\(\s*['"](?:script|link|iframe|img|style)/;
const WAITS_FOR_READER = /["'](?:click|submit|input|change|key\w+)["']|\.on(?:click|submit)/;
const HAS_HOST = /^(?:https?:)?\/\//i;

export const runs = ({ attribs }: Element) => attribs.type === undefined || RUNS.test(attribs.type);

/** Whether a script runs, and does more than count visitors or show ads. */
export const isAppScript = (script: Element) =>
  runs(script) && !ONLY_MEASURES.test(script.attribs.src ?? scriptOpening(script).slice(0, 600));

/** The addresses of the scripts that the page's own host serves. */
export function ownSources(scripts: Element[], host: string): string[] {
  const sources: string[] = [];
  for (const { attribs } of scripts) {
    const { src } = attribs;
    if (src && (!HAS_HOST.test(src) || src.includes(host)) && !src.includes("/cdn-cgi/")) sources.push(src);
  }
  return sources;
}

/** The openings of the inline scripts that put something into the page. */
export function writingCode(scripts: Element[]): string[] {
  return scripts
    .filter((script) => script.attribs.src === undefined)
    .map(scriptOpening)
    .filter((code) => WRITES.test(code) && !LOADS_ANOTHER.test(code) && !ONLY_MEASURES.test(code));
}

/** Whether code that writes into the page brings text, fetched or its own, without waiting for the reader. */
export const addsUnasked = (code: string) =>
  (FETCHES.test(code) || (HOLDS_MARKUP.test(code) && APPENDS.test(code))) && !WAITS_FOR_READER.test(code);

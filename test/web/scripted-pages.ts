import { file, type Site } from "../support/site.ts";

export const INTRO =
  "<p>The harbour office posts these notes each morning, and corrects them at noon if the wind has turned.</p>";
export const STORY = "The pilot boat waits outside the bar until the flood has covered the second marker on the pier.";

export const script = (code: string) => file("text/javascript", code);
export const anchors = (hrefs: string[]) => hrefs.map((href) => `<a href="${href}">Page ${href}</a>`).join(" ");

/** A whole page with text of its own, which loads `/site.js`. */
export function template(title: string, main = "", { before = "", src = "/site.js" } = {}): string {
  return `<!doctype html><html lang="en"><head><title>${title}</title></head><body>${before}
    <main><h1>${title}</h1>${INTRO}${main}</main><footer>Harbour office</footer><script src="${src}"></script></body></html>`;
}

export const TABLE = '<table><thead><tr><th>Berth</th><th>Depth</th></tr></thead><tbody id="rows"></tbody></table>';
export const FILLS_TABLE = script('rows.innerHTML = "<tr><td>North quay</td><td>7.25</td></tr>"');

/** How many pages were opened in a browser. Only a browser sends this header. */
export const rendersOf = (site: Site): number =>
  site.pageVisits().filter(({ headers }) => headers["upgrade-insecure-requests"] !== undefined).length;

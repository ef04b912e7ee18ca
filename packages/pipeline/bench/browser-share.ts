import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { type Conversion, convert } from "@longline/convert";
import type { Sheet } from "@longline/queue";
import { contentSigns, textKindOf } from "../src/page/scripts/kinds.ts";
import { planForText } from "../src/page/scripts/plan.ts";

// Counts the pages of a corpus that would go to the browser. It judges their HTML, and loads nothing.

const USAGE = `Usage: npm run bench:browser-share -- <corpus folder> [--list]
The folder holds truth.json, with each page's id and url, and html/<id>.html.gz.`;
const OPTIONS = { formats: [], onlyMainContent: true, includeTags: [], excludeTags: [], removeBase64Images: true };

interface Page {
  id: string;
  url: URL;
  conversion: Conversion;
}

const [given, flag] = process.argv.slice(2);
if (!given || (flag !== undefined && flag !== "--list")) {
  console.error(USAGE);
  process.exit(2);
}
const folder = resolve(process.env.INIT_CWD ?? "", given);

async function judge(id: string, bytes: Buffer, url: URL): Promise<Page> {
  const conversion = await convert({ bytes, url: url.href, contentType: "text/html; charset=utf-8" }, OPTIONS);
  return { id, url, conversion };
}

const emptySheet = (): Sheet => ({ tallies: new Map(), claims: new Set() });

/** Every sample is taken to gain nothing, as on a static site. */
function goesToBrowser({ url, conversion: { quality, check, scripts } }: Page, site: Sheet, mayExplore: boolean) {
  if (quality === "appShell" || check !== undefined) return true;
  if (!scripts) return false;
  const plan = planForText(site, { scripts, url, isTracked: false, mayExplore: mayExplore || scripts.isBare });
  if (plan.action === "plain") return false;
  const { name } = textKindOf(scripts, url);
  site.tallies.set(name, { gains: 0, misses: (site.tallies.get(name)?.misses ?? 0) + 1, atMs: Date.now() });
  return true;
}

function share(pages: Page[], goes: (page: Page) => boolean): string {
  const count = pages.filter(goes).length;
  return `${count} of ${pages.length} (${((100 * count) / pages.length).toFixed(1)}%)`;
}

const listed: { id: string; url?: string }[] = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
const all: { hasScript: boolean; atHome: Page; atOneHost: Page }[] = [];
for (const { id, url } of listed) {
  const bytes = gunzipSync(readFileSync(join(folder, "html", `${id}.html.gz`)));
  const atOneHost = await judge(id, bytes, new URL(`https://corpus.test/${id}`));
  const atHome = await judge(id, bytes, URL.parse(url ?? "") ?? atOneHost.url);
  all.push({ hasScript: bytes.includes("<script"), atHome, atOneHost });
}

function sharesOf(pages: typeof all) {
  const site = emptySheet();
  return {
    "scrapes of distinct hosts": share(
      pages.map(({ atHome }) => atHome),
      (page) => goesToBrowser(page, emptySheet(), false),
    ),
    "one batch from one host": share(
      pages.map(({ atOneHost }) => atOneHost),
      (page) => goesToBrowser(page, site, true),
    ),
  };
}

console.table({
  "All pages": sharesOf(all),
  "Pages with a script": sharesOf(all.filter(({ hasScript }) => hasScript)),
});
for (const { atHome } of flag ? all : []) {
  const { quality, check, scripts } = atHome.conversion;
  if (goesToBrowser(atHome, emptySheet(), false))
    console.log(atHome.id, check ?? (scripts ? contentSigns(scripts).join() : quality));
}

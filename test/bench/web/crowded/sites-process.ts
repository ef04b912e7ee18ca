// Serves as many hosts as its argument says, and tells its parent their origins. Any message asks for the counts.
import { showing } from "../../../browser/app.ts";
import { counted, startSites } from "../../../support/crowd.ts";
import { article, hugePages, longPdf } from "../../../support/heavy-pages.ts";
import { anyPage, type Handler, hang, page, slow } from "../../../support/site.ts";
import { type Counts, CRAWL_LEVELS, type Kind } from "./sites.ts";

const ARTICLE = article(100_000);
const SHELL = showing('"Drawn by " + "script"');
const [pdf, huge] = [longPdf(), hugePages()];

/** `/levels/0` links to the next level, and so on. The first also links to a silent page. */
const levels: Handler = ({ path }) => {
  const level = Number(path.split("/")[2]);
  const next = level + 1 < CRAWL_LEVELS ? [`/levels/${level + 1}`] : [];
  return page(path, level === 0 ? ["/silent/", ...next] : next);
};

const KINDS: Record<Kind, ReturnType<typeof counted>> = {
  page: counted(anyPage),
  article: counted(() => ARTICLE),
  silent: counted(hang),
  slow: counted((visit, response) => slow(Number(visit.path.split("/")[2]), anyPage)(visit, response)),
  pdf: counted(() => pdf),
  huge: counted(huge),
  shell: counted(slow(1_000, SHELL)),
  levels: counted(levels),
};

const routes = new Map(Object.entries(KINDS).map(([kind, { route }]) => [kind, route]));
const sites = await startSites(Number(process.argv[2]), (visit, response) =>
  routes.get(visit.path.split("/")[1] ?? "")?.(visit, response),
);

const counts = Object.fromEntries(Object.entries(KINDS).map(([kind, { requests }]) => [kind, requests])) as Counts;
process.on("message", () => process.send?.(counts));
process.on("disconnect", () => process.exit());
process.send?.(sites.map(({ origin }) => origin));

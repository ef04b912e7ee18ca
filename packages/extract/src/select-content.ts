import { type ExtractOptions, LonglineError } from "@longline/core";
import type { CheerioAPI } from "cheerio/slim";
import { type AnyNode, hasChildren, isText } from "domhandler";
import { setChildren, wrapInBlock } from "./parse.ts";
import { checkSelector } from "./selector.ts";

const NEVER_CONTENT = "script, style, template, title, meta, link, base, svg, iframe, noembed, select, datalist";
const MAIN = "main, [role=main]";
const FURNITURE = [
  "nav, aside, dialog, [role=navigation], [role=banner], [role=contentinfo], [role=complementary], [role=search]",
  ".navbar, .navigation, .navheader, .navfooter, .breadcrumb, .breadcrumbs, .sidebar, #sidebar, #header, #footer",
  ".cookie-banner, .skip-link, a.headerlink",
].join(", ");

/** Cuts the tree down to what should be written. Gives warnings. */
export function selectContent($: CheerioAPI, options: ExtractOptions): string[] {
  // Both lists are matched first, so that each sees the page as it was served.
  const included = matchAll($, options.includeTags);
  const excluded = matchAll($, options.excludeTags);
  $(excluded).remove();
  $(NEVER_CONTENT).remove();

  if (options.includeTags.length > 0) {
    const kept = outermost($, new Set(included));
    keepOnly($, kept);
    return kept.length > 0 ? [] : ["Nothing on the page matches includeTags."];
  }
  if (options.onlyMainContent) keepMainContent($);
  return [];
}

function matchAll($: CheerioAPI, selectors: string[]): AnyNode[] {
  return selectors.flatMap((selector) => {
    const reason = checkSelector(selector);
    if (reason) throw new LonglineError("invalid_request", `The selector "${selector}" is invalid. ${reason}.`);
    return $.root().find(selector).toArray();
  });
}

function keepMainContent($: CheerioAPI): void {
  const landmarks = $(MAIN).toArray();
  const aroundMain = new Set<AnyNode>(landmarks.flatMap((main) => [main, ...$(main).parents()]));
  const siteBands = $("header, footer").filter((_, band) => $(band).closest(`article, ${MAIN}`).length === 0);
  const furniture = new Set<AnyNode>(
    [...$(FURNITURE), ...siteBands].filter((element) => !aroundMain.has(element) && !$(element).is("html, body")),
  );
  const hasText = (node: AnyNode): boolean =>
    isText(node) ? node.data.trim() !== "" : !furniture.has(node) && hasChildren(node) && node.children.some(hasText);

  // A page that is all furniture is kept whole.
  if (!$.root().toArray().some(hasText)) return;
  $([...furniture]).remove();
  const mains = outermost($, new Set(landmarks)).filter(hasText);
  if (mains.length > 0) keepOnly($, mains);
}

/** The nodes that are still in the tree and not inside one another, in document order. */
function outermost($: CheerioAPI, nodes: Set<AnyNode>): AnyNode[] {
  const search = (node: AnyNode): AnyNode[] => {
    if (nodes.has(node)) return [node];
    return hasChildren(node) ? node.children.flatMap(search) : [];
  };
  return $.root().toArray().flatMap(search);
}

function keepOnly($: CheerioAPI, nodes: AnyNode[]): void {
  // A block each, or the text of neighbouring inline matches would run together.
  const blocks = nodes.map((node) => wrapInBlock([node]));
  for (const root of $.root()) setChildren(root, blocks.length > 1 ? [wrapInBlock(blocks)] : blocks);
}

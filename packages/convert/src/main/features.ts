import { type Block, endsInColon, endsSentence } from "./block.ts";
import type { Box } from "./box.ts";
import { FAMILY, LANDMARK } from "./context.ts";
import { prefixed, type Row } from "./row.ts";
import { ratio, sumOf } from "./sums.ts";
import type { Group, Survey } from "./survey.ts";

const LANDMARK_NAMES = Object.keys(LANDMARK).map((name) => `inside.${name}`);
const FAMILY_NAMES = Object.keys(FAMILY).map((name) => `named.${name}`);

const BOX_FIELDS = [
  "words",
  "blocks",
  "linkShare",
  "proseShare",
  "proseDensity",
  "imagesPerBlock",
  "tone",
  "place",
] as const;
const BOX_NAMES = ["parent", "grandparent", "greatGrandparent"].map((prefix) => prefixed(prefix, BOX_FIELDS));
const NEAR_FIELDS = ["wordsBefore", "wordsAfter", "linkShareBefore", "linkShareAfter"] as const;
const NEIGHBOURHOODS = [1, 4, 15].map((reach) => ({ reach, names: prefixed(`within${reach}`, NEAR_FIELDS) }));

const URL_HINTS = Object.entries({
  "url.article": /\/(blogs?|news|articles?|posts?|guides?|20\d\d)\/./,
  "url.product": /\/(products?|p|dp|item)\//,
  "url.collection": /\/(collections?|category|categories|shop|c)\b/,
  "url.forum": /forum|community|discuss|\/(t|threads?|topic|questions)\b/,
  "url.docs": /\bdocs?\b|documentation|reference|manual|wiki/,
});

/** Gives the function that describes a block, by the page alone. Call it for the blocks in order. */
export function createDescriber(survey: Survey): (block: Block, row: Row) => void {
  const hints = pageHints(survey);
  let heading: Block | undefined;
  let worstHeading = 0;
  let seen = 0;
  // A reused row still holds the page-wide features, so they are written only once.
  let hinted: Row | undefined;

  return (block, row) => {
    for (; seen < block.index; seen++) {
      const earlier = survey.blocks[seen] as Block;
      if (!earlier.lead.heading || earlier.words === 0) continue;
      heading = earlier;
      worstHeading = earlier === survey.headline ? 0 : Math.min(worstHeading, survey.wording[seen]?.mean ?? 0);
    }
    describeText(block, survey, row);
    describeContext(block, row);
    describeSurroundings(block, survey, row);
    describeLikeness(block, survey, row);
    describePlace(block, survey, row);
    row.put("heading.blocksSince", heading ? block.index - heading.index : -1);
    row.put("heading.level", heading?.lead.heading ?? 0);
    row.put("heading.tone", heading ? (survey.wording[heading.index]?.mean ?? 0) : 0);
    row.put("heading.worstWord", heading ? (survey.wording[heading.index]?.worst ?? 0) : 0);
    row.put("heading.worstToneSinceHeadline", worstHeading);
    row.flag("heading.isLink", heading?.linkWords);
    if (row === hinted) row.at += hints.length;
    else for (const [name, value] of hints) row.put(name, value);
    hinted = row;
  };
}

function describeText(block: Block, { wording, titleMatch, repeats }: Survey, row: Row): void {
  const { words, index } = block;
  row.put("words", words);
  row.put("lettersPerWord", ratio(block.letters, words));
  row.put("linkShare", ratio(block.linkWords, words));
  row.put("jumpShare", ratio(block.jumpWords, words));
  row.put("boldShare", ratio(block.boldWords, words));
  row.put("italicShare", ratio(block.italicWords, words));
  row.put("codeShare", ratio(block.codeWords, words));
  row.put("links", block.links);
  row.put("pieces", block.pieces);
  row.put("capitalShare", ratio(block.capitals, block.letters));
  row.put("digitShare", ratio(block.digits, block.letters));
  row.put("commasPerWord", ratio(block.commas, words));
  row.put("stops", block.stops);
  row.put("separators", block.separators);
  row.put("currencies", block.currencies);
  row.flag("endsSentence", endsSentence(block));
  row.flag("endsInColon", endsInColon(block));
  row.flag("endsInEllipsis", block.lastCharacter === 0x2026 || block.lastCharacter === 93);
  row.put("tone", wording[index]?.mean ?? 0);
  row.put("worstWord", wording[index]?.worst ?? 0);
  row.put("firstWord", wording[index]?.first ?? 0);
  row.put("titleMatch", titleMatch[index] ?? 0);
  const { count, first } = repeats[index] as Group;
  row.put("repeats", count);
  row.put("blocksSinceFirstCopy", index - first);
}

function describeContext({ lead }: Block, row: Row): void {
  const { name } = lead.container;
  row.flag("tag.paragraph", name === "p");
  row.flag("tag.listItem", name === "li");
  row.flag("tag.cell", name === "td" || name === "th");
  row.flag("tag.pre", name === "pre");
  row.flag("tag.div", name === "div");
  row.put("tag.heading", lead.heading);
  row.put("depth", lead.container.depth);
  row.bits(LANDMARK_NAMES, lead.landmarks);
  // 2 for its own names, 1 for those of an element further out.
  row.bits(FAMILY_NAMES, lead.families, lead.nearFamilies);
  row.put("names.worst", lead.names.worst);
  row.put("names.worstProseShare", lead.names.worstProseShare);
  row.put("names.best", lead.names.best);
  row.put("names.nearest", lead.names.nearest);
}

function describeSurroundings(block: Block, survey: Survey, row: Row): void {
  let box = block.lead.container;
  for (const names of BOX_NAMES) {
    box = box.wider;
    const words = survey.words.of(box);
    const blocks = box.end - box.start;
    row.put(names.words, words);
    row.put(names.blocks, blocks);
    row.put(names.linkShare, ratio(survey.linkWords.of(box), words));
    row.put(names.proseShare, survey.prose.share(box));
    row.put(names.proseDensity, ratio(survey.prose.of(box), words));
    row.put(names.imagesPerBlock, survey.images.of(box) / blocks);
    row.put(names.tone, survey.tone.of(box) / blocks);
    row.put(names.place, (block.index - box.start + 0.5) / blocks);
  }
}

function describeLikeness(block: Block, survey: Survey, row: Row): void {
  const { lead } = block;
  const { item, article } = lead;
  row.put("item.count", lead.itemCount);
  row.put("item.words", item ? survey.words.of(item) : 0);
  row.put("item.linkShare", item ? ratio(survey.linkWords.of(item), survey.words.of(item)) : 0);
  row.put("item.listWordShare", item ? survey.words.share(item.wider) : 0);
  row.put("item.prices", item ? survey.prices.of(item) : 0);
  row.put("article.proseShare", article ? survey.prose.share(article) : -1);
  const alike = survey.alike[block.index] as Group;
  row.put("alike.count", alike.count);
  row.put("alike.wordShare", ratio(alike.words, survey.words.total));
  row.put("alike.meanWords", alike.words / alike.count);
  row.put("alike.linkShare", ratio(alike.linkWords, alike.words));
  row.put("alike.blocksSinceFirst", block.index - alike.first);
}

/** The smallest element around a block that also covers the block at `index`. */
function commonBox(block: Block, index: number): Box {
  let box = block.lead.container;
  while (!box.covers(index) && box.wider !== box) box = box.wider;
  return box;
}

function describePlace(block: Block, { blocks, words, linkWords, prose, headline, body }: Survey, row: Row): void {
  const { index } = block;
  row.put("place.blocks", index / blocks.length);
  row.put("place.prose", ratio(prose.between(0, index), prose.total));
  row.put("place.proseAfter", prose.between(index + 1, blocks.length));
  row.put("headline.blocksSince", headline ? index - headline.index : 0);
  row.put("headline.proseSince", headline ? prose.between(headline.index, index) : 0);
  const withHeadline = headline && commonBox(block, headline.index);
  row.put("headline.commonWordShare", withHeadline ? words.share(withHeadline) : -1);
  row.put("headline.commonLinkShare", withHeadline ? ratio(linkWords.of(withHeadline), words.of(withHeadline)) : -1);
  row.put("body.blocksAway", index < body.start ? index - body.start : Math.max(0, index - body.end + 1));
  row.put("body.levelsAway", body.depth - commonBox(block, body.start).depth);
  row.put("body.levelsBelow", body.covers(index) ? block.lead.container.depth - body.depth : -1);
  row.put("body.parentParagraphs", ratio(block.lead.container.wider.paragraphs, body.paragraphs));

  for (const { reach, names } of NEIGHBOURHOODS) {
    const before = words.between(index - reach, index);
    const after = words.between(index + 1, index + 1 + reach);
    row.put(names.wordsBefore, before);
    row.put(names.wordsAfter, after);
    row.put(names.linkShareBefore, ratio(linkWords.between(index - reach, index), before));
    row.put(names.linkShareAfter, ratio(linkWords.between(index + 1, index + 1 + reach), after));
  }
}

function pageHints({ page, blocks, words, prose, linkWords, prices, body }: Survey): [string, number][] {
  const proseWhere = (test: (box: Box) => number) =>
    ratio(
      sumOf(blocks, (block) => (test(block.lead) ? block.prose : 0)),
      prose.total,
    );
  const type = String(page.metadata["og:type"] ?? "");
  const url = page.url.slice(0, 300).toLowerCase();
  return [
    ["page.prose", prose.total],
    ["page.proseDensity", ratio(prose.total, words.total)],
    ["page.linkShare", ratio(linkWords.total, words.total)],
    ["page.prices", prices.total],
    ["page.proseInBody", prose.share(body)],
    ["page.proseInMain", proseWhere((box) => box.landmarks & LANDMARK.main)],
    ["page.proseInArticles", proseWhere((box) => box.landmarks & LANDMARK.article)],
    ["page.proseInComments", proseWhere((box) => box.families & FAMILY.comments)],
    ["page.proseInItems", proseWhere((box) => box.itemCount)],
    ["page.typeIsArticle", Number(type.includes("article"))],
    ["page.typeIsProduct", Number(type.includes("product"))],
    ["url.lastSegmentWords", url.split("/").findLast(Boolean)?.split(/[-_]/).length ?? 0],
    ...URL_HINTS.map(([name, pattern]): [string, number] => [name, Number(pattern.test(url))]),
  ];
}

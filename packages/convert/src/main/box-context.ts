import { isUnmarked } from "../html/nodes.ts";
import type { Box, NameScores } from "./box.ts";
import { FAMILY, FURNITURE_REGIONS, LANDMARK, landmarksOf } from "./context.ts";
import { createNameReader, NAMELESS } from "./names.ts";
import type { Sums } from "./sums.ts";
import type { TokenTable } from "./tokens.ts";

/** An element with more of the page's prose than this wraps the page, whatever it is called. */
export const WRAPPER_SHARE = 0.85;
const WRAPPING = LANDMARK.main | LANDMARK.article | LANDMARK.articleBody;
const CONTENT_FAMILIES = FAMILY.content | FAMILY.post | FAMILY.product;
const MEANINGLESS_WITHOUT_LINKS = FAMILY.navigation | FAMILY.consent;
const FRAME = LANDMARK.nav | LANDMARK.header | LANDMARK.banner | LANDMARK.aside | LANDMARK.complementary;
const NEVER_BY_SIZE = FRAME | LANDMARK.footer | LANDMARK.contentinfo | LANDMARK.dialog;

/** Fills in each box's landmarks, names and likeness to others. */
export function describeBoxes(
  boxes: Box[],
  { words, prose, linkWords }: Record<"words" | "prose" | "linkWords", Sums>,
  names: TokenTable,
): void {
  const readNames = createNameReader(names);
  const anchors = boxes.filter(
    ({ name, element }) =>
      name === "h1" ||
      name === "main" ||
      name === "article" ||
      (element && !isUnmarked(element) && element.attribs.role === "main"),
  );
  const hasRegion = anchors.some((anchor) => anchor.name !== "h1");

  function wrapsPage(box: Box, landmarks: number, named: number): boolean {
    if (prose.total > 0 && prose.share(box) <= WRAPPER_SHARE) return false;
    if (anchors.some((anchor) => anchor.depth >= box.depth && box.covers(anchor.start))) return true;
    // A short page may well have most of its words in a footer or a notice.
    if (landmarks & NEVER_BY_SIZE || named & FAMILY.consent) return false;
    return !hasRegion || ((box.parent?.landmarks ?? 0) & WRAPPING) !== 0;
  }

  for (let at = 0; at < boxes.length; at++) {
    const box = boxes[at] as Box;
    const { element, parent } = box;
    if (!element || !parent) continue;
    let landmarks = landmarksOf(element);
    // Inside a menu, names change nothing.
    const isMoot = box.name === "body" || box.name === "html" || (parent.landmarks & FURNITURE_REGIONS && !landmarks);
    let { families, worst, best, first } = isMoot ? NAMELESS : readNames(element);
    if (words.share(box) > 0.5 && wrapsPage(box, landmarks, families)) {
      landmarks &= WRAPPING;
      families &= CONTENT_FAMILIES;
      worst = best = 0;
    }
    // Within the content, a `menu` with no links is a restaurant's menu, and `cookie` means a biscuit.
    const misnamed =
      families & (parent.landmarks & WRAPPING && linkWords.of(box) === 0 ? MEANINGLESS_WITHOUT_LINKS : 0);
    if (misnamed) {
      families &= ~misnamed;
      worst = 0;
    }
    // The main region may be inside a header that was never closed.
    const isMain = (landmarks & LANDMARK.main) !== 0;
    box.landmarks = landmarks | (isMain ? parent.landmarks & ~FRAME : parent.landmarks);
    box.families = families | (isMain ? 0 : parent.families);

    const sameBlocks = parent.end - parent.start === box.end - box.start;
    box.wider = sameBlocks ? parent.wider : parent;
    box.nearFamilies = families | (sameBlocks ? parent.nearFamilies : 0);
    box.names = worst === 0 && best === 0 ? parent.names : namesWithin(parent.names, worst, best, prose.share(box));
    box.article = landmarks & LANDMARK.article ? box : parent.article;
    const tag = box.name.charCodeAt(0) * 131 + box.name.charCodeAt(box.name.length - 1);
    const step = Math.imul(parent.signature, 31) + tag + first;
    box.signature = box.container === box ? step & 0x3fffffff : parent.signature;
  }
  findItems(boxes);
}

function namesWithin(outer: NameScores, worst: number, best: number, proseShare: number): NameScores {
  return {
    worst: Math.min(worst, outer.worst),
    best: Math.max(best, outer.best),
    nearest: worst + best || outer.nearest,
    worstProseShare: worst < outer.worst ? proseShare : outer.worstProseShare,
  };
}

/** Cards, posts and comments: elements of several blocks that their template repeats. */
function findItems(boxes: Box[]): void {
  const counts = new Map<number, number>();
  const isCandidate = (box: Box) => box.container === box && box.end - box.start > 1;
  for (let at = 0; at < boxes.length; at++) {
    const box = boxes[at] as Box;
    if (isCandidate(box)) counts.set(box.signature, (counts.get(box.signature) ?? 0) + 1);
  }
  for (let at = 0; at < boxes.length; at++) {
    const box = boxes[at] as Box;
    const count = isCandidate(box) ? (counts.get(box.signature) ?? 0) : 0;
    const isItem = count >= 3 && count > (box.parent?.itemCount ?? 0);
    box.item = isItem ? box : (box.parent?.item ?? null);
    box.itemCount = isItem ? count : (box.parent?.itemCount ?? 0);
  }
}

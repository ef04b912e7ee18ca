import type { Element } from "domhandler";

/**
 * The lexicon's scores for the class names around an element. An element that adds no name shares its parent's object.
 */
export interface NameScores {
  readonly worst: number;
  readonly best: number;
  readonly nearest: number;
  /** The share of the page's prose in the element with the worst name. */
  readonly worstProseShare: number;
}

const NO_SCORES: NameScores = { worst: 0, best: 0, nearest: 0, worstProseShare: 0 };

/** An element that holds text. It covers the blocks from `start` up to `end`. */
export class Box {
  /** Null for the page itself. */
  readonly element: Element | null;
  readonly name: string;
  readonly parent: Box | null;
  readonly depth: number;
  /** Itself, or the nearest block-level element around it. */
  readonly container: Box;
  readonly link: Element | null;
  readonly bold: boolean;
  readonly italic: boolean;
  readonly code: boolean;
  /** 1 to 6 inside a heading, else 0. */
  readonly heading: number;
  start = 0;
  end = 0;
  children = 0;

  // Filled in by the survey.
  /** The nearest element around it that covers more blocks. */
  wider: Box = this;
  /** The bit sets of context.ts, for itself and the elements around it. */
  landmarks = 0;
  families = 0;
  /** The families of only the elements that cover the same blocks, or the next wider ones. */
  nearFamilies = 0;
  names = NO_SCORES;
  /** Equal for elements that one template made. */
  signature = 0;
  /** The nearest element around it that is one of several alike, such as a card or a post, and how many there are. */
  item: Box | null = null;
  itemCount = 0;
  article: Box | null = null;
  /** How much prose stands directly in it or one level down. */
  paragraphs = 0;

  constructor(element: Element | null, parent: Box | null, inline: boolean) {
    const name = element?.name ?? "";
    this.element = element;
    this.name = name;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.container = inline && parent ? parent.container : this;
    this.link = name === "a" && element?.attribs.href !== undefined ? element : (parent?.link ?? null);
    this.bold = name === "b" || name === "strong" || parent?.bold === true;
    this.italic = name === "i" || name === "em" || parent?.italic === true;
    this.code = name === "code" || name === "pre" || name === "tt" || parent?.code === true;
    const level = name.length === 2 && name[0] === "h" ? name.charCodeAt(1) - 48 : 0;
    this.heading = level >= 1 && level <= 6 ? level : (parent?.heading ?? 0);
  }

  cover(blockIndex: number): void {
    if (this.end === 0) this.start = blockIndex;
    this.end = blockIndex + 1;
  }

  adopt(child: Box): void {
    if (this.end === 0) this.start = child.start;
    this.end = child.end;
    this.children++;
  }

  covers(blockIndex: number): boolean {
    return blockIndex >= this.start && blockIndex < this.end;
  }
}

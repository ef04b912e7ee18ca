// What the HTML standard's tree construction needs to know about each element.

export const VOID = 1 << 0;
/** Its inside is text, up to its own end tag. */
export const RAW_TEXT = 1 << 1;
export const CLOSES_PARAGRAPH = 1 << 2;
/** The end tag of an inline element does not close it. */
export const SPECIAL = 1 << 3;
/** Tags inside it do not close what is outside. */
export const SCOPE = 1 << 4;
/** Formatting that was left open outside does not carry into it, nor the reverse. */
export const MARKER = 1 << 5;
export const FORMATTING = 1 << 6;
export const HEADING = 1 << 7;
export const HEAD_CONTENT = 1 << 8;
export const TABLE_PART = 1 << 9;
/** Holds only table parts; anything else is moved in front of the table. */
export const TABLE_FRAME = 1 << 10;
export const ENDS_FOREIGN = 1 << 11;
/** In SVG or MathML, holds HTML again. */
export const HOLDS_HTML = 1 << 12;
export const IMPLIED_END = 1 << 13;
/** A new list item closes the open one even through this element. */
export const ITEM_PASSES = 1 << 14;
/** Its start tag has a rule of its own. */
export const OWN_RULE = 1 << 15;

const HEADINGS = "h1 h2 h3 h4 h5 h6";
const BLOCKS = `address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer
  form header hgroup hr li listing main menu nav ol p plaintext pre search section summary table ul xmp ${HEADINGS}`;
const TABLE_PARTS = "caption col colgroup tbody td tfoot th thead tr";
const MARKERS = "applet caption marquee noscript object td template th";

const NAMES_BY_FLAG: [number, string][] = [
  [VOID, "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr"],
  [RAW_TEXT, "iframe noembed plaintext script style textarea title xmp"],
  [CLOSES_PARAGRAPH, BLOCKS],
  [SPECIAL, `${BLOCKS} ${TABLE_PARTS} ${MARKERS} body button frameset head html noframes select`],
  [SCOPE, `${MARKERS} html table`],
  [MARKER, MARKERS],
  [FORMATTING, "a b big code em font i nobr s small strike strong tt u"],
  [HEADING, HEADINGS],
  [HEAD_CONTENT, "base basefont bgsound link meta noscript script style template title"],
  [TABLE_PART, TABLE_PARTS],
  [TABLE_FRAME, "colgroup table tbody tfoot thead tr"],
  [
    ENDS_FOREIGN,
    `b big blockquote body br center code dd div dl dt em embed head hr i img li listing menu meta nobr ol p pre ruby s
    small span strike strong sub sup table tt u ul var ${HEADINGS}`,
  ],
  [HOLDS_HTML, "annotation-xml desc foreignobject mi mn mo ms mtext title"],
  [IMPLIED_END, "dd dt li optgroup option p rb rp rt rtc"],
  [ITEM_PASSES, "address div p"],
  [
    OWN_RULE,
    "a body button dd dt form head html image input li nobr noscript optgroup option rb rp rt select table textarea",
  ],
];

const FLAGS = new Map<string, number>();
for (const [flag, names] of NAMES_BY_FLAG) {
  for (const name of names.split(/\s+/)) FLAGS.set(name, (FLAGS.get(name) ?? 0) | flag);
}

/** An element name, during one parse. */
export interface Tag {
  readonly name: string;
  readonly flags: number;
  /** The level of the innermost open element of this name, or -1. */
  level: number;
}

export const createTag = (name: string): Tag => ({ name, flags: FLAGS.get(name) ?? 0, level: -1 });

import type { Element } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";
import { TokenTable } from "./tokens.ts";

function bitsFor<Name extends string>(names: Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, index) => [name, 1 << index])) as Record<Name, number>;
}

/** What tags and ARIA roles say of an element. */
export const LANDMARK = bitsFor([
  ...(["main", "article", "section", "header", "footer", "aside", "nav", "form", "dialog"] as const),
  ...([
    "banner",
    "contentinfo",
    "complementary",
    "figure",
    "caption",
    "quote",
    "list",
    "definitions",
    "table",
  ] as const),
  ...(["button", "label", "details", "time", "tabPanel", "ariaHidden", "articleBody"] as const),
]);

const BY_TAG = new Map(
  Object.entries({
    main: LANDMARK.main,
    article: LANDMARK.article,
    section: LANDMARK.section,
    header: LANDMARK.header,
    footer: LANDMARK.footer,
    aside: LANDMARK.aside,
    nav: LANDMARK.nav,
    form: LANDMARK.form,
    dialog: LANDMARK.dialog,
    figure: LANDMARK.figure,
    figcaption: LANDMARK.caption,
    blockquote: LANDMARK.quote,
    li: LANDMARK.list,
    dl: LANDMARK.definitions,
    table: LANDMARK.table,
    button: LANDMARK.button,
    label: LANDMARK.label,
    details: LANDMARK.details,
    time: LANDMARK.time,
  }),
);

const BY_ROLE = new Map(
  Object.entries({
    main: LANDMARK.main,
    article: LANDMARK.article,
    navigation: LANDMARK.nav,
    menu: LANDMARK.nav,
    menubar: LANDMARK.nav,
    search: LANDMARK.nav,
    banner: LANDMARK.banner,
    contentinfo: LANDMARK.contentinfo,
    complementary: LANDMARK.complementary,
    dialog: LANDMARK.dialog,
    alertdialog: LANDMARK.dialog,
    button: LANDMARK.button,
    tabpanel: LANDMARK.tabPanel,
  }),
);

/** The landmarks that an element's tag and role give it. */
export function regionOf(element: Element): number {
  const { name } = element;
  const role = isUnmarked(element) ? undefined : element.attribs.role;
  return (name === "div" ? 0 : (BY_TAG.get(name) ?? 0)) | (role ? (BY_ROLE.get(role) ?? 0) : 0);
}

export function landmarksOf(element: Element): number {
  const { attribs } = element;
  let bits = regionOf(element);
  if (isUnmarked(element)) return bits;
  if (attribs["aria-hidden"] === "true") bits |= LANDMARK.ariaHidden;
  if (attribs.itemprop === "articleBody") bits |= LANDMARK.articleBody;
  return bits;
}

/** Words in class names and ids, by what they usually name. */
const FAMILY_WORDS = {
  navigation:
    "nav navbar navigation navheader navfooter menu menus submenu megamenu topbar toolbar dropdown drawer skip",
  breadcrumb: "breadcrumb breadcrumbs crumb crumbs",
  pagination: "pagination pager paging prev previous",
  header: "header masthead",
  footer: "footer copyright colophon foot",
  sidebar: "sidebar aside rail sidenav sphinxsidebar",
  widget: "widget widgets",
  related: "related recommended recommendations similar popular trending recent latest upsell outbrain taboola",
  comments: "comment comments commentlist disqus respond",
  share: "share sharing social sharedaddy follow addthis",
  advert: "ad ads advert advertisement advertising adsbygoogle sponsor sponsored promo",
  signup: "newsletter subscribe subscription signup cta optin login signin",
  consent: "cookie cookies consent gdpr onetrust cookiebot",
  overlay: "modal popup overlay lightbox tooltip popover toast",
  byline: "author byline bio meta date posted published timestamp tags",
  caption: "caption credit credits",
  contents: "toc",
  unseen: "hidden invisible hide",
  responsive: "mobile desktop tablet variant",
  content: "content article entry story prose markdown richtext rte wysiwyg body",
  post: "post message thread topic reply answer question cooked postbody",
  signature: "signature sig postprofile",
  product: "product products price description specs",
  card: "card tile teaser item grid",
  review: "review reviews testimonial testimonials rating",
  faq: "faq faqs accordion",
  carousel: "carousel slider swiper slick slide",
  hero: "hero intro lead standfirst subtitle",
  filter: "filter filters facet facets sort cart search",
  note: "admonition note warning tip callout footnote footnotes seealso",
};

export const FAMILY = bitsFor(Object.keys(FAMILY_WORDS) as (keyof typeof FAMILY_WORDS)[]);

export const FAMILY_OF_TOKEN = new TokenTable(
  Object.values(FAMILY_WORDS).flatMap((words, index) =>
    words.split(" ").map((word): [string, number] => [word, 1 << index]),
  ),
);

/** Regions that the page itself declares not to be content. */
export const FURNITURE_REGIONS =
  LANDMARK.nav | LANDMARK.banner | LANDMARK.contentinfo | LANDMARK.complementary | LANDMARK.dialog;

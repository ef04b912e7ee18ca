import { hashKey } from "@longline/store";

/** A tally's name, and the start that it shares with those of similar pages. */
export interface Kind {
  family: string;
  name: string;
}

/** What tells one template from another. */
export interface Traits<Sign = string> {
  signs: Sign[];
  template: number;
}

export const TEXT = "text ";
export const LINKS = "links ";

/** The signs that scripts add to the content. An empty menu matters only to a crawl. */
export const contentSigns = <Sign extends string>({ signs }: Traits<Sign>) => signs.filter((sign) => sign !== "menu");

/** The first folder of a path. The front page is a section by itself, as it is seldom like the others. */
function sectionOf({ pathname }: URL): string {
  if (pathname === "/") return "/";
  const end = pathname.indexOf("/", 1);
  return end < 0 || end === pathname.length - 1 ? "" : pathname.slice(1, Math.min(end, 40)).replace(/\d+/g, "");
}

/** Pages with the same signs, template and section are taken to need the same. */
export function textKindOf(scripts: Traits, url: URL): Kind {
  const family = `${TEXT}${contentSigns(scripts).join("+")} `;
  return { family, name: `${family}${scripts.template} ${sectionOf(url)}` };
}

/** The start of the names of all the tallies of a template's links. */
export const linksOfTemplate = ({ template }: Traits) => `${LINKS}${template} `;

export const linkKindOf = (scripts: Traits, url: URL): Kind => ({
  family: LINKS,
  name: linksOfTemplate(scripts) + sectionOf(url),
});

/** Within a crawl, a menu is taken to be the same on the pages of one folder and depth. */
export const menuKindOf = ({ template }: Traits, { pathname }: URL, depth: number): Kind => ({
  family: LINKS,
  name: `${LINKS}${template} ${depth} ${hashKey(pathname.slice(0, pathname.lastIndexOf("/")))}`,
});

/** A page that has gained is remembered by itself too, as the others of its kind may not gain. */
export const pageNameOf = ({ pathname, search }: URL) => `page ${hashKey(pathname + search)}`;

export const APP: Kind = { family: "app", name: "app" };
export const SHELLS = "shells";
export const FAILURES = "failures";

/** What a page says that a link is, beyond a link. An `entry` is one that a feed or an llms.txt lists. */
export type Relation = "next" | "feed" | "sitemap" | "entry";

// A page's links are kept as plain strings, in the cache and in a series. So the relation is put in the fragment.
const MARK = "#longline-rel-";

export const declareLink = (href: string, relation: Relation): string => href + MARK + relation;

/** Takes the declared links out of a page's links. */
export function splitDeclared(all: string[]): { links: string[] } & Record<Relation, string[]> {
  const declared: Record<Relation, string[]> = { next: [], feed: [], sitemap: [], entry: [] };
  const links = all.filter((link) => {
    const at = link.indexOf(MARK);
    if (at >= 0) declared[link.slice(at + MARK.length) as Relation]?.push(link.slice(0, at));
    return at < 0;
  });
  return { links, ...declared };
}

import type { Block } from "./block.ts";
import { FAMILY, FURNITURE_REGIONS, LANDMARK } from "./context.ts";

const SITE_BANDS = LANDMARK.header | LANDMARK.footer | LANDMARK.aside;
const CONTENT_REGIONS = LANDMARK.main | LANDMARK.article | LANDMARK.section;

const FURNITURE_NAMES =
  FAMILY.navigation |
  FAMILY.breadcrumb |
  FAMILY.pagination |
  FAMILY.footer |
  FAMILY.sidebar |
  FAMILY.related |
  FAMILY.comments |
  FAMILY.share |
  FAMILY.advert |
  FAMILY.signup |
  FAMILY.consent |
  FAMILY.overlay;

/** Furniture is what a site puts around every page, such as menus and footers. Here the page's own markup says so. */
export const isDeclaredFurniture = ({ lead }: Block): boolean => (lead.landmarks & FURNITURE_REGIONS) !== 0;

/** A tag or a name around the block suggests furniture. Names mislead, so this alone never drops a block. */
export function looksLikeFurniture({ lead: { landmarks, families, heading } }: Block): boolean {
  // A button in a heading opens an accordion.
  if (landmarks & LANDMARK.button && !heading) return true;
  if (landmarks & (FURNITURE_REGIONS | LANDMARK.form) || families & FURNITURE_NAMES) return true;
  if (landmarks & LANDMARK.aside && !(families & FAMILY.note)) return true;
  return !(landmarks & CONTENT_REGIONS) && ((landmarks & SITE_BANDS) !== 0 || (families & FAMILY.header) !== 0);
}

export const isInContentRegion = ({ lead }: Block): boolean =>
  (lead.landmarks & (LANDMARK.main | LANDMARK.article)) !== 0;

export const isMostlyLinks = (block: Block): boolean => block.linkWords > 0.7 * block.words;

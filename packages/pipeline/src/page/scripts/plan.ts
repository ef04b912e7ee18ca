import { isClearSign, type Scripts } from "@longline/convert";
import type { Sheet } from "@longline/queue";
import {
  APP,
  contentSigns,
  type Kind,
  linkKindOf,
  linksOfTemplate,
  menuKindOf,
  pageNameOf,
  SHELLS,
  TEXT,
  type Traits,
  textKindOf,
} from "./kinds.ts";

// Decides from the tallies whether a page is rendered. It does no I/O.

export type Plan =
  | { action: "plain" | "render" }
  /** With `claim`, one page at a time is sampled under that name, and the others wait for what it shows. */
  | { action: "sample"; claim?: string };

const PLAIN: Plan = { action: "plain" };
const SAMPLE: Plan = { action: "sample" };

/** After this long, a kind that gained is compared again before it is trusted. */
const TRUSTED_MS = 30 * 60_000;
const GAINS_TO_TRUST = 2;
/** How many kinds of one family may be sampled in vain, and how many more for each that gained. */
const VAIN_KINDS = { withSigns: 4, withNone: 1, menus: 3, perGain: 4 };
const VAIN_MENUS = { atFirst: 2, perGain: 2 };
/** How many pages in a row must bring a crawl no new link. */
const MENU_PATIENCE = { deep: 1, nearStart: 3, varying: 6 };
const DEAD_LINKS_TRIED = 3;

/** The sums of the tallies whose names start alike. */
export function totalOf({ tallies }: Sheet, start: string) {
  const total = { gains: 0, misses: 0, gainingKinds: 0, vainKinds: 0 };
  for (const [name, { gains, misses }] of tallies) {
    if (!name.startsWith(start)) continue;
    total.gains += gains;
    total.misses += misses;
    total[gains > 0 ? "gainingKinds" : "vainKinds"]++;
  }
  return total;
}

/** Samples a kind that is not known to gain, unless it or its family has been tried in vain often enough. */
function planForUnproven(sheet: Sheet, { family, name }: Kind, patience: number, allowance: number): Plan {
  const misses = sheet.tallies.get(name)?.misses ?? 0;
  const { gainingKinds, vainKinds } = totalOf(sheet, family);
  if (misses >= patience || vainKinds >= allowance + VAIN_KINDS.perGain * gainingKinds) return PLAIN;
  // One sample at a time keeps to the allowance. Where most kinds gain, they need not wait for each other.
  return { action: "sample", claim: gainingKinds > vainKinds ? name : family };
}

export const hasGained = ({ tallies }: Sheet, name: string) => (tallies.get(name)?.gains ?? 0) > 0;

/** Whether scripts are known to add to the content of this page, or of its kind. */
export const isKnownToGain = (site: Sheet, scripts: Traits, url: URL) =>
  totalOf(site, TEXT).gains > 0 && (hasGained(site, textKindOf(scripts, url).name) || hasGained(site, pageNameOf(url)));

interface TextCase {
  scripts: Scripts;
  url: URL;
  /** Its result is compared with an earlier one, so its engine must depend on nothing but the page. */
  isTracked: boolean;
  /** Its job is worth a sample even where no sign shows. */
  mayExplore: boolean;
}

export function planForText(site: Sheet, { scripts, url, isTracked, mayExplore }: TextCase): Plan {
  const kind = textKindOf(scripts, url);
  const own = site.tallies.get(kind.name);
  if (own && own.gains >= GAINS_TO_TRUST) {
    const isTrusted = own.misses === 0 && Date.now() - own.atMs < TRUSTED_MS;
    return isTrusted && !isTracked ? { action: "render" } : SAMPLE;
  }
  if (own?.gains) return { action: "sample", claim: kind.name };
  if (isKnownToGain(site, scripts, url)) return SAMPLE;

  const signs = contentSigns(scripts);
  // A table may be empty on one page for want of rows, so it is given a second chance.
  if (signs.length > 0) return planForUnproven(site, kind, signs.some(isClearSign) ? 2 : 1, VAIN_KINDS.withSigns);
  const hasGainedElsewhere = totalOf(site, `${kind.family}${scripts.template} `).gains > 0;
  return mayExplore || hasGainedElsewhere ? planForUnproven(site, kind, 1, VAIN_KINDS.withNone) : PLAIN;
}

export const addsLinks = (site: Sheet, scripts: Traits) => totalOf(site, linksOfTemplate(scripts)).gains > 0;

/** For a page whose menu is empty, while scripts are not known to add links to its template. */
export const planForEmptyMenu = (site: Sheet, scripts: Scripts, url: URL): Plan =>
  addsLinks(site, scripts) ? PLAIN : planForUnproven(site, linkKindOf(scripts, url), 1, VAIN_KINDS.menus);

/** Once they are, a crawl goes on sampling for as long as that finds pages that it does not know. */
export function planForMenus(job: Sheet, scripts: Scripts, url: URL, depth: number): Plan {
  const { family, name } = menuKindOf(scripts, url, depth);
  const { gains = 0, misses = 0 } = job.tallies.get(name) ?? {};
  const total = totalOf(job, family);
  const patience = MENU_PATIENCE[gains > 0 && depth > 0 ? "varying" : depth <= 1 ? "nearStart" : "deep"];
  if (misses >= patience || total.misses >= VAIN_MENUS.atFirst + VAIN_MENUS.perGain * total.gains) return PLAIN;
  if (gains >= MENU_PATIENCE.varying && misses === 0) return SAMPLE;
  return { action: "sample", claim: gains > 0 ? name : family };
}

/** What static hosts answer for a path that is no file. */
export const isStatusOfApp = (status: number) => status === 404 || status === 403;

/** A job renders a site's error pages until they have shown that they are only that. */
export function planForErrorShell(site: Sheet, job: Sheet): Plan {
  if (hasGained(job, APP.name) || hasGained(site, SHELLS)) return { action: "sample" };
  return (job.tallies.get(APP.name)?.misses ?? 0) >= DEAD_LINKS_TRIED ? PLAIN : { action: "sample", claim: APP.name };
}

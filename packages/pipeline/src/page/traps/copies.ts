import { contentHashOf } from "@longline/convert";
import { parseLink, withoutLogin, withoutParameters } from "@longline/core";
import { ANY_DIGEST, type CopyClaim, hashKey } from "@longline/store";
import type { Site } from "../site.ts";
import { folderOf } from "./suspects.ts";
import { textOf } from "./yield.ts";

const DIGEST_LENGTH = 16;
/** On most sites these only say where a link stood, but on some they choose the content. */
const MAY_BE_TRACKING = /^(ref|referr?er|ref_src|source|src|via|campaign|cmpid|trk|spm|share|replytocom)=/i;

const PRINT_PARAMETER =
  /^(print(able|view)?|drucken|amp)(=|$)|^(view|format|output|mode|layout|action|do)=(print|amp)/i;

export const digestOf = (contentHash: string): string => contentHash.slice(0, DIGEST_LENGTH);

const fileOf = ({ pathname, search }: URL) => pathname.replace(/\/(index\.\w+)?$/, "").replace(/.*\//, "") + search;

/** The digests that this page would have at another URL, where its relative links would lead elsewhere. */
export function digestsAt(other: URL, url: URL, markdown: string): string[] {
  const [own, theirs] = [withoutLogin(url.href), withoutLogin(other.href)];
  const withJumps = markdown.replaceAll(`](${own}#`, () => `](${theirs}#`);
  const withQueries = withJumps.replaceAll(
    `](${url.origin}${url.pathname}?`,
    () => `](${other.origin}${other.pathname}?`,
  );
  const withPaths = markdown.replaceAll(`](${folderOf(url)}`, () => `](${folderOf(other)}`);
  // As in a button to share the page.
  const withMentions = withQueries.replaceAll(encodeURIComponent(own), () => encodeURIComponent(theirs));
  return [...new Set([markdown, withJumps, withQueries, withPaths, withMentions])].map((text) =>
    digestOf(contentHashOf(text)),
  );
}

/** The other page that this one may be a copy of. */
export function originalOf(site: Site, url: URL, canonical: string | undefined): URL | undefined {
  const original = canonical ? parseLink(canonical) : withoutParameters(url, (each) => MAY_BE_TRACKING.test(each));
  if (!original || original === url || site.addressOf(original).key === site.addressOf(url).key) return undefined;
  // A mirror, or a manual's version, names its own place on another site on every page.
  return !site.wants(original) && fileOf(original) === fileOf(url) ? undefined : original;
}

/** Whether `url` is `original` with a parameter for printing or AMP. Such a view differs in its furniture. */
function isViewOf(site: Site, original: URL, url: URL): boolean {
  const plain = withoutParameters(url, (each) => PRINT_PARAMETER.test(each));
  return site.addressOf(plain).key === site.addressOf(original).key;
}

export function claimOf(site: Site, original: URL, url: URL, markdown: string): CopyClaim {
  const { key } = site.addressOf(original);
  return {
    original: { key, url: withoutLogin(original.href) },
    digests: [...digestsAt(original, url, markdown), ...(isViewOf(site, original, url) ? [ANY_DIGEST] : [])],
    mark: hashKey(`copy ${key} ${textOf(markdown)}`),
  };
}

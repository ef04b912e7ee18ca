import type { FrameSlot } from "../in-page/snapshot.ts";
import { isAdHost } from "../tab/ad-hosts.ts";

const VENDORS = new RegExp(
  `(?:^|\\.)(?:${[
    ...[
      "youtube(?:-nocookie)?",
      "vimeo",
      "dailymotion",
      "wistia",
      "brightcove",
      "twitch",
      "loom",
      "vidyard",
      "spotify",
    ],
    ...["soundcloud", "facebook", "twitter", "instagram", "tiktok", "disqus", "intercom", "driftt?", "tawk", "crisp"],
    ...["livechatinc", "zopim", "privacy-mgmt", "consensu", "cookiebot", "trustarc", "hcaptcha", "recaptcha", "stripe"],
    ...["paypal", "openstreetmap", "challenges\\.cloudflare"],
  ].join("|")})\\.[a-z]+$`,
);
const words = (list: string) => new RegExp(`(?:^|[^a-z])(?:${list})(?:[^a-z]|$)`);
const CONSENT = words("consent|cookies? ?(?:banner|notice|settings|preferences)|cmp|gdpr|sp_message|(?:re|h)?captcha");
const WIDGET = words(
  "ads?|adverts?|advertisements?|adslot|adframe|sponsored|(?:live|web)?chat|chatbot|messenger|intercom|video|player|newsletter|maps?",
);
const PLAYS_MEDIA = /autoplay|encrypted-media|picture-in-picture/;
const AD_SIZES = new Set("300x250 336x280 728x90 970x90 970x250 300x600 160x600 320x50 320x100 468x60".split(" "));
// With less text of its own, a page is only a holder for its frames.
const THIN_LETTERS = 200;

/** `widget`: an ad, a player, a chat or the like. `minor`: too small, or too far aside, to be what the page is about. */
export type FrameKind = "content" | "minor" | "widget";

export function kindOfFrame(frame: FrameSlot, pageLetters: number): FrameKind {
  const { width, height, windowShare, columnShare } = frame;
  const url = URL.parse(frame.url);
  const names = frame.names.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  const address = url ? `${url.hostname.split(".")[0]} ${url.pathname}`.toLowerCase() : "";
  const isThin = pageLetters < THIN_LETTERS;
  if (url && (isAdHost(url.hostname) || (VENDORS.test(url.hostname) && !frame.isWritten))) return "widget";
  if (CONSENT.test(names)) return "widget";
  // A frame that is the whole page may be about anything, a chat or a map included.
  if (isThin && windowShare >= 0.5) return "content";
  if (WIDGET.test(names) || AD_SIZES.has(`${Math.round(width)}x${Math.round(height)}`) || frame.isFixed)
    return "widget";
  if (frame.tag === "frame") return "content";
  // Words in an address may be a document's topic, so they do not remove a frame that the site itself serves.
  if (WIDGET.test(address) || CONSENT.test(address)) return frame.isWritten && columnShare >= 0.9 ? "minor" : "widget";
  if (frame.isAside || width < 200 || height < 100 || PLAYS_MEDIA.test(frame.allow)) return "minor";
  if (isThin || (!url && !frame.isWritten)) return "content";
  const fillsColumn = columnShare >= 0.9 && width >= 320;
  return fillsColumn || (width >= 480 && height >= 350) ? "content" : "minor";
}

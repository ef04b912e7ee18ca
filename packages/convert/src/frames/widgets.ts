import type { Element } from "domhandler";

const anyOf = (list: string) => list.trim().split(/\s+/).join("|").replaceAll(".", "\\.");

const WIDGET_HOST = new RegExp(
  `^\\s*(?:https?:)?//(?:[\\w-]+\\.)*(?:${anyOf(`
    doubleclick.net googlesyndication.com googletagmanager.com amazon-adsystem.com adnxs.com criteo.com taboola.com
    outbrain.com youtube.com youtube-nocookie.com youtu.be vimeo.com dailymotion.com wistia.net wistia.com loom.com
    twitch.tv brightcove.net jwplayer.com bilibili.com youku.com rutube.ru tiktok.com spotify.com soundcloud.com
    bandcamp.com podcasts.apple.com music.apple.com openstreetmap.org mapbox.com map.baidu.com facebook.com
    instagram.com twitter.com x.com linkedin.com pinterest.com disqus.com giphy.com ghbtns.com trustpilot.com
    calendly.com stripe.com paypal.com intercom.io tawk.to hcaptcha.com recaptcha.net challenges.cloudflare.com
    captcha-delivery.com cookiebot.com privacy-mgmt.com`)})(?:[/:?#]|$)`,
  "i",
);
const WIDGET_ADDRESS =
  /\/\/maps\.google\.|\bgoogle\.[\w.]{2,7}\/maps|\bbing\.com\/maps|\/map-widget\/|\/recaptcha\/|\/_Incapsula_Resource|\/_sec\/cp_|\/(?:ads?|adserver|adframe|pagead)(?:[/.?]|$)/i;
const AD_NAME = /(?:^|[\s_-])(?:ads?|adverti[sz]\w+|sponsored)(?:$|[\s_-])/i;
const WIDGET_WORD =
  /(?:^|[^a-z])(?:embed|player|videos?|audio|podcast|maps?|widgets?|chat|comments?|banners?|like|share|social|tweet|newsletter|subscribe|signup|donate|weather|poll|aside|sidebar|consent|captcha)(?![a-z])/i;
const PLAYER_RIGHTS = /autoplay|encrypted-media|picture-in-picture/;

// The usual advertisements are at most 336 wide or 280 high.
const SMALL = { width: 340, height: 280, heightAtAnyWidth: 100 };
const LARGE = { pixels: 700, percent: 70 };

const namesOf = ({ attribs }: Element) => [attribs.id, attribs.class, attribs.name, attribs.title].join(" ");

/** An advertisement, a player, a map or the like, which is never read. */
export function isWidget(frame: Element, href: string): boolean {
  return WIDGET_HOST.test(href) || WIDGET_ADDRESS.test(href) || AD_NAME.test(namesOf(frame));
}

/** It is named or set up as widgets are, and some reports and documents too. */
export function mayBeWidget(frame: Element, url: URL | undefined): boolean {
  const { attribs, parent } = frame;
  const around = parent && "attribs" in parent ? namesOf(parent) : "";
  const words = `${namesOf(frame)} ${around} ${url?.hostname} ${url?.pathname}`;
  return WIDGET_WORD.test(words) || AD_NAME.test(around) || PLAYER_RIGHTS.test(attribs.allow ?? "");
}

const SIZE_IN_STYLE = {
  width: /(?:^|[;\s])width\s*:\s*(?:calc\()?([\d.]+)(\w*%?)/i,
  height: /(?:^|[;\s])(?:min-)?height\s*:\s*(?:calc\()?([\d.]+)(\w*%?)/i,
};

/** A side as the markup gives it. A style sheet is not read. */
function sideOf({ attribs }: Element, side: "width" | "height"): { pixels?: number; percent?: number } {
  const [, amount, unit = ""] =
    SIZE_IN_STYLE[side].exec(attribs.style ?? "") ?? /^\s*([\d.]+)(\w*%?)/.exec(attribs[side] ?? "") ?? [];
  if (amount === undefined) return {};
  if (/^(?:px)?$/i.test(unit)) return { pixels: Number(amount) };
  return /%|v[hw]/i.test(unit) ? { percent: Number(amount) } : {};
}

export function isSmall(frame: Element): boolean {
  const { pixels: width } = sideOf(frame, "width");
  const { pixels: height = Infinity } = sideOf(frame, "height");
  if (width === undefined) return height < SMALL.heightAtAnyWidth;
  return width <= SMALL.width || height <= SMALL.height;
}

export function fillsWindow(frame: Element): boolean {
  const { pixels = 0, percent = 0 } = sideOf(frame, "height");
  return pixels >= LARGE.pixels || percent >= LARGE.percent;
}

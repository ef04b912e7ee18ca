/** Domains that serve only advertising or tracking, so that no page's own content is lost with them. */
export const AD_DOMAINS = [
  ...["2mdn.net", "adform.net", "adnxs.com", "adsafeprotected.com", "adsrvr.org", "amazon-adsystem.com"],
  ...["casalemedia.com", "criteo.com", "criteo.net", "doubleclick.net", "doubleverify.com", "googleadservices.com"],
  ...["googlesyndication.com", "googletagservices.com", "moatads.com", "openx.net", "outbrain.com", "pubmatic.com"],
  ...["rubiconproject.com", "smartadserver.com", "taboola.com", "teads.tv", "ads-twitter.com", "ads.linkedin.com"],
  ...["analytics.tiktok.com", "bat.bing.com", "chartbeat.com", "clarity.ms", "cloudflareinsights.com", "demdex.net"],
  ...["fullstory.com", "google-analytics.com", "googletagmanager.com", "hotjar.com", "hs-analytics.net"],
  ...["mc.yandex.ru", "mxpnl.com", "nr-data.net", "quantserve.com", "scorecardresearch.com", "snap.licdn.com"],
];

export function isAdHost(hostname: string): boolean {
  return AD_DOMAINS.some((domain) => hostname === domain || hostname.endsWith(`.${domain}`));
}

// What a link's element says of it is kept as a fragment of its URL. It so stays with the link in the cache and in a
// series, and `parseLink` drops it.

export const ACTION_MARK = "#longline-action";
export const NOFOLLOW_MARK = "#longline-nofollow";

/** The attribute with which the renderer tells the converter what the browser knew of an element. */
export const BROWSER_MARK = "data-longline";

/**
 * `hidden`: not drawn, though a click may unfold it. `omitted`: a copy of what is drawn, or a widget. `shown`: drawn, or
 * about to be, whatever its markup says. `clickable`: it has a listener for clicks, or a hand for its cursor.
 */
export type BrowserMark = "hidden" | "omitted" | "shown" | "clickable";

export const withoutBrowserMarks = (html: string): string =>
  html.replace(/ data-longline="(?:hidden|omitted|shown|clickable)"/g, "");

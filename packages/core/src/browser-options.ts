export interface ScreenshotOptions {
  fullPage: boolean;
  /** If set, the picture is a JPEG of this quality, from 1 to 100. Otherwise it is a PNG. */
  quality?: number;
  viewport?: { width: number; height: number };
}

/** A step to take on the page once it is ready, and before it is read. */
export type Action =
  | { type: "wait"; milliseconds: number }
  | { type: "waitForSelector"; selector: string }
  | { type: "click"; selector: string; all?: boolean }
  | { type: "write"; text: string; selector?: string }
  | { type: "press"; key: string }
  | { type: "scroll"; direction: "up" | "down"; selector?: string }
  | ({ type: "screenshot" } & ScreenshotOptions)
  | { type: "scrape" }
  | { type: "executeJavascript"; script: string }
  | { type: "pdf"; format: string; landscape: boolean; scale: number };

export interface BrowserOptions {
  /** True: always a browser. False: never. Absent: when the page needs one. */
  renderJs?: boolean;
  waitForMs?: number;
  waitForSelector?: string;
  actions?: Action[];
  /** `inline` puts the picture in the document as base64, instead of a URL. */
  screenshot?: ScreenshotOptions & { inline?: boolean };
  mobile?: boolean;
  /** A country's two-letter code, and language tags. They set the browser's locale and time zone. */
  location?: { country?: string; languages?: string[] };
  /** True unless given. */
  blockAds?: boolean;
  /** The base of the URLs that screenshots and PDFs are served at. */
  publicUrl?: string;
}

/** Whether these options cannot be met without a browser, whatever the page is. */
export function asksForBrowser(options: BrowserOptions): boolean {
  const { renderJs, waitForMs, waitForSelector, actions, screenshot, mobile } = options;
  return Boolean(renderJs || waitForMs || waitForSelector || actions?.length || screenshot || mobile);
}

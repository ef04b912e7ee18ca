import type { Conversion, View } from "@longline/convert";
import { LonglineError } from "@longline/core";
import type { Converter } from "../convert/converter.ts";
import type { Response, Visit } from "../types.ts";

export type Look = Conversion & { view: View };

/** What an answer shows, were its status 200. Undefined if it is no HTML, or cannot be converted. */
export async function lookAt(converter: Converter, visit: Visit, response: Response): Promise<Look | undefined> {
  const wasRendered = response.rendered !== undefined;
  const contentType = wasRendered ? "text/html; charset=utf-8" : response.headers["content-type"];
  const source = { bytes: response.body, url: response.url.href, contentType, wasRendered };
  const options = { ...visit.job.spec.scrape, formats: [], chunks: undefined, discover: true, view: true };
  try {
    const { view, ...conversion } = await converter.convert(source, options, visit);
    return view && { ...conversion, view };
  } catch (error) {
    if (error instanceof LonglineError && !error.transient) return undefined;
    throw error;
  }
}

import { cleanDeep, firecrawlErrorOf } from "@longline/core";
import type { ErrorPresenter } from "../http/context.ts";

export const presentError: ErrorPresenter = (error, path) => {
  const [status, code, errorCode] = firecrawlErrorOf(error.code);
  const body = {
    success: false,
    error: error.message,
    code: error.code === "timeout" && path.endsWith("/map") ? "MAP_TIMEOUT" : code,
    error_code: errorCode,
    errorCode,
    details: error.issues ?? error.limit,
  };
  // An unsupported upload is the caller's mistake, so it is a 400.
  const isBadUpload = code === "SCRAPE_UNSUPPORTED_FILE_ERROR" && path.endsWith("/parse");
  return { status: isBadUpload ? 400 : status, body: cleanDeep(body) };
};

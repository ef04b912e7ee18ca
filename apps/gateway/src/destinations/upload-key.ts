import type { GatewayContext } from "../http/context.ts";
import { foldSpelling, isObject } from "../input/parse-input.ts";

export const SECRET_KEY_HEADER = "x-destination-secret-access-key";

/** An upload's options are in its query, which proxies log. This adds the secret key to them from a header. */
export function withSecretKey(c: GatewayContext, options: Record<string, unknown>, warnings: string[]) {
  const { destination } = options;
  const secretAccessKey = c.req.header(SECRET_KEY_HEADER);
  if (!isObject(destination)) {
    if (secretAccessKey) warnings.push(`${SECRET_KEY_HEADER} was ignored, as destination names no bucket.`);
    return options;
  }
  if (Object.keys(destination).some((name) => foldSpelling(name) === "secretaccesskey")) {
    warnings.push(`Proxies log a URL's query. Send secretAccessKey as the header ${SECRET_KEY_HEADER} instead.`);
  }
  return secretAccessKey ? { ...options, destination: { ...destination, secretAccessKey } } : options;
}

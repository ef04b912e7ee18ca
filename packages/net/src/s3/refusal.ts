import { type BucketKeys, cleanText, LonglineError } from "@longline/core";

const MOST_MESSAGE_CHARS = 300;

const ADVICE: Record<string, string> = {
  AccessDenied: "The key needs s3:PutObject and s3:DeleteObject under the prefix.",
  InvalidAccessKeyId: "Check accessKeyId.",
  SignatureDoesNotMatch: "Check secretAccessKey.",
  NoSuchBucket: "Create the bucket first.",
  RequestTimeTooSkewed: "Check the clock of Longline's server.",
};

interface Answer {
  status: number;
  /** The start of its body. */
  text: string;
  /** Where the bucket is, if the server says so. */
  region: string | undefined;
}

/** Says why a server refused, in its own words. Only the fields of an S3 error are quoted, and never with a key. */
export function explainRefusal(host: string, { status, text, region }: Answer, keys: BucketKeys): LonglineError {
  const secrets = Object.values(keys).filter((value) => value !== undefined);
  function field(name: string): string {
    const found = new RegExp(`<${name}>([^<]*)</${name}>`).exec(text)?.[1] ?? "";
    // A very short key would be found inside ordinary words.
    const hidden = secrets.reduce((rest, key) => (key.length < 6 ? rest : rest.replaceAll(key, "[key]")), found);
    return cleanText(hidden.replace(/\s+/g, " ").trim().slice(0, MOST_MESSAGE_CHARS));
  }
  const [code, message] = [field("Code"), field("Message").replace(/\.$/, "")];
  const isRedirect = status >= 300 && status < 400;
  const rightRegion = isRedirect || code === "AuthorizationHeaderMalformed" ? field("Region") || region : undefined;
  const sentences = [
    `${host} answered ${status}${code && ` ${code}`}${message && `: ${message}`}.`,
    isRedirect && "Redirects are not followed.",
    rightRegion && /^[\w-]{1,40}$/.test(rightRegion) && `Set region to ${rightRegion}.`,
    Object.hasOwn(ADVICE, code) && ADVICE[code],
  ];
  return new LonglineError("bad_response", sentences.filter(Boolean).join(" "));
}

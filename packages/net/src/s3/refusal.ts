import { type BucketKeys, cleanText, LonglineError } from "@longline/core";

const MOST_MESSAGE_CHARS = 300;

const ADVICE: Record<string, string> = {
  InvalidAccessKeyId: "Check accessKeyId.",
  SignatureDoesNotMatch: "Check secretAccessKey.",
  NoSuchBucket: "Create the bucket first.",
  RequestTimeTooSkewed: "Check the clock of Longline's server.",
};

const PERMISSIONS = { PUT: "s3:PutObject", DELETE: "s3:DeleteObject", HEAD: "s3:GetObject" };

export type Method = keyof typeof PERMISSIONS;

/** The server answered, and not with success. */
export class BucketRefusal extends LonglineError {
  /** The keys may not make this kind of request, or the server lacks it. */
  readonly isNotAllowed: boolean;
  /** A server's error, or a proxy's timeout, does not say whether the request took effect or still will. */
  readonly hadNoEffect: boolean;

  constructor(status: number, message: string) {
    super("bad_response", message);
    this.isNotAllowed = [403, 405, 501].includes(status);
    this.hadNoEffect = this.isNotAllowed || (status < 500 && status !== 408);
  }
}

interface Answer {
  method: Method;
  status: number;
  /** The start of its body. */
  text: string;
  /** Where the bucket is, if the server says so. */
  region: string | undefined;
}

/** Says why a server refused, in its own words. Only the fields of an S3 error are quoted, and never with a key. */
export function explainRefusal(host: string, answer: Answer, keys: BucketKeys): BucketRefusal {
  const { method, status, text, region } = answer;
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
    code === "AccessDenied" && `The key needs ${PERMISSIONS[method]} under the prefix.`,
    (status === 405 || status === 501) && `It does not take ${method} requests there.`,
    Object.hasOwn(ADVICE, code) && ADVICE[code],
  ];
  return new BucketRefusal(status, sentences.filter(Boolean).join(" "));
}

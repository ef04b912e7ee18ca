import { z } from "zod";
import {
  DESTINATION_FORMATS,
  isFolderUrl,
  JOB_ID_PLACEHOLDER,
  type Location,
  type NamedDestination,
  splitBucketUrl,
} from "./destination.ts";

// The rules that a request's destination and the operator's setting share. No message repeats a value, as a caller may
// have put a key in any of them.

// S3 allows 1,024 bytes for a key, and a job's id and a file's name must fit too.
const MOST_PREFIX_BYTES = 800;
const DEFAULT_REGION = "us-east-1";

function problemWithBucketUrl(url: string): string | undefined {
  if (!url.startsWith("s3://")) return "must be like s3://bucket/prefix. Give a server's address as endpoint";
  const { bucket, prefix } = splitBucketUrl(url);
  if (!/^[a-z\d][\w.-]{0,253}[a-z\d]$/i.test(bucket)) {
    return "must have a bucket's name after s3://, of letters, digits, dots and hyphens";
  }
  if (prefix !== "" && prefix.split("/").some((segment) => ["", ".", ".."].includes(segment))) {
    return "must not have an empty segment, . or .. in its prefix";
  }
  if (/[\p{Cc}\p{Cs}\\]/u.test(prefix)) return "must not have a control character or a backslash in its prefix";
  if (/[{}]/.test(prefix.replaceAll(JOB_ID_PLACEHOLDER, ""))) return `may have braces only in ${JOB_ID_PLACEHOLDER}`;
  const longest = prefix.replaceAll(JOB_ID_PLACEHOLDER, "0".repeat(36));
  if (Buffer.byteLength(longest) > MOST_PREFIX_BYTES) return `must have a prefix of at most ${MOST_PREFIX_BYTES} bytes`;
  return undefined;
}

function problemWithFolderUrl(url: string): string | undefined {
  return /^file:\/\/\/[^\p{Cc}{}]+$/u.test(url) ? undefined : "must be like file:///srv/results, without braces";
}

const urlWith = (problemWith: (url: string) => string | undefined) =>
  z.string().transform((given, context) => {
    const url = given.trim().replace(/(?<=[^/:])\/+$/, "");
    const problem = problemWith(url);
    if (problem) context.addIssue(problem);
    return url;
  });

const endpoint = z.string().transform((given, context) => {
  const url = /^\s*https?:\/\//i.test(given) ? URL.parse(given) : null;
  if (!url || url.username || url.password || url.search || url.hash) {
    context.addIssue("must be a URL that starts with http:// or https://, with no login and no query");
    return z.NEVER;
  }
  return (url.origin + url.pathname).replace(/\/+$/, "");
});

const key = (chars: number) =>
  z
    .string()
    .max(chars, { error: `must have at most ${chars} characters`, abort: true })
    .refine((text) => /^[!-~]+$/.test(text), {
      error: "must be printable ASCII, without spaces or line breaks",
      abort: true,
    });

export const BUCKET_KEY_FIELDS = {
  accessKeyId: key(256),
  secretAccessKey: key(256),
  sessionToken: key(8_192).optional(),
};

export const LOCATION_FIELDS = {
  url: urlWith((url) =>
    isFolderUrl(url)
      ? "cannot be a folder. Name a destination that the operator has set up"
      : problemWithBucketUrl(url),
  ),
  format: z.enum(DESTINATION_FORMATS, { error: "must be parquet or jsonl" }).optional(),
  endpoint: endpoint.optional(),
  // It becomes a part of Amazon's host name.
  region: z
    .string()
    .refine((text) => /^[\w-]{1,40}$/.test(text), { error: "must be a name such as eu-west-1", abort: true })
    .optional(),
};

export function locationOf(fields: z.output<z.ZodObject<typeof LOCATION_FIELDS>>): Location {
  const { url, format = "parquet", endpoint = null, region = DEFAULT_REGION } = fields;
  return { url, format, endpoint, region };
}

export const isDestinationName = (text: string): boolean => /^[a-z\d][\w.-]{0,63}$/i.test(text);

const NamedFields = z
  .strictObject({
    ...LOCATION_FIELDS,
    url: urlWith((url) => (isFolderUrl(url) ? problemWithFolderUrl(url) : problemWithBucketUrl(url))),
    ...z.object(BUCKET_KEY_FIELDS).partial().shape,
    teams: z.array(z.guid("must be a team's id").toLowerCase(), "must be a list of teams' ids").optional(),
  })
  .superRefine(({ url, accessKeyId, secretAccessKey, sessionToken, endpoint, region }, context) => {
    if (isFolderUrl(url)) {
      if (accessKeyId ?? secretAccessKey ?? sessionToken ?? endpoint ?? region) {
        context.addIssue("is a folder, so it takes no keys, endpoint or region");
      }
    } else if (!accessKeyId || !secretAccessKey) context.addIssue("needs accessKeyId and secretAccessKey");
  });

function parseObject(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    // The parser's message would quote the text, and with it a key.
    return undefined;
  }
}

/** `LONGLINE_DESTINATIONS`: a JSON object of destinations by name. */
export const namedDestinations = z.string().transform((text, context): NamedDestination[] => {
  const refuse = (message: string) => {
    context.addIssue(message);
    return [];
  };
  const byName = parseObject(text);
  if (!byName) return refuse('must be a JSON object such as {"lake": {"url": "file:///srv/lake"}}');
  return Object.entries(byName).flatMap(([name, given]) => {
    if (!isDestinationName(name)) return refuse("must have names of up to 64 letters, digits, dots, _ and -");
    const { data, error } = NamedFields.safeParse(given);
    if (!data)
      return refuse(`is wrong at ${[name, ...(error.issues[0]?.path ?? [])].join(".")}: ${error.issues[0]?.message}`);
    const { accessKeyId, secretAccessKey, sessionToken, teams = null } = data;
    const keys = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : null;
    return { name, ...locationOf(data), keys, teams };
  });
});

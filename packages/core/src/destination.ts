export const DESTINATION_FORMATS = ["parquet", "jsonl"] as const;
export type DestinationFormat = (typeof DESTINATION_FORMATS)[number];

export interface BucketKeys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string | undefined;
}

/** Where files go: `s3://bucket/prefix`, or for an operator also `file:///folder`. It has no slash at its end. */
export interface Location {
  url: string;
  format: DestinationFormat;
  /** Null for Amazon's own S3, and for a folder. */
  endpoint: string | null;
  region: string;
}

/** A caller's own bucket. */
export interface OwnDestination extends Location {
  keys: BucketKeys;
}

/** One that the operator has set up. */
export interface NamedDestination extends Location {
  name: string;
  /** Null for a folder. */
  keys: BucketKeys | null;
  /** The ids of the teams that may use it. Null for all. */
  teams: string[] | null;
}

/** What a job asks for: its own bucket, or the name of an operator's destination. */
export type DestinationRequest = OwnDestination | string;

/** `abandoned`: it was given up before the manifest was written, by its caller or after failing for too long. */
export const DESTINATION_STATUSES = ["writing", "failing", "done", "abandoned"] as const;

/** A job's destination, as its caller sees it. */
export interface DestinationStatus {
  url: string;
  format: DestinationFormat;
  status: (typeof DESTINATION_STATUSES)[number];
  /** Written so far. */
  parts: number;
  rows: number;
  /** The manifest's URL, once it is `done`. */
  manifest?: string;
  error?: string;
}

export const MANIFEST_NAME = "_manifest.json";
export const JOB_ID_PLACEHOLDER = "{jobId}";

export const partNameOf = (number: number, format: DestinationFormat): string =>
  `part-${String(number).padStart(6, "0")}.${format}`;

export const isFolderUrl = (url: string): boolean => url.startsWith("file:");

/** The prefix is taken as it is written, as S3's own tools take it: `%20` is three characters. */
export function splitBucketUrl(url: string): { bucket: string; prefix: string } {
  const [bucket = "", ...segments] = url.slice("s3://".length).split("/");
  return { bucket, prefix: segments.join("/") };
}

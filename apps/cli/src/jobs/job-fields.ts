import type { BatchOptions, BucketKeys, Destination } from "@longline/client";
import type { Environment } from "@longline/core";
import type { Invocation } from "../command-line/command.ts";
import { jsonObject, oneOf, wholeNumber } from "../command-line/values.ts";
import { usageError } from "../errors.ts";

type Options = Invocation["options"];
export type JobFields = Pick<BatchOptions, "name" | "metadata" | "onlyChanged" | "destination" | "webhook">;

const KEYS = "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY";
const BUCKET_FLAGS = ["destination-format", "destination-endpoint", "destination-region"];

/** What the flags that `batch` and `crawl` share ask of the server. */
export function jobFieldsOf({ options, environment }: Pick<Invocation, "options" | "environment">): JobFields {
  return {
    name: options.name,
    metadata: options.metadata === undefined ? undefined : jsonObject("--metadata", options.metadata),
    onlyChanged: options["only-changed"],
    destination: destinationOf(options, environment),
    webhook: webhookOf(options),
  };
}

/** The flags given that an outdated server would ignore. */
export const newerFlagsIn = (options: Options) =>
  ["name", "metadata", "only-changed", "destination", "webhook-batch-size"]
    .filter((name) => options[name] !== undefined)
    .map((name) => `--${name}`);

function destinationOf(options: Options, environment: Environment): Destination | string | undefined {
  const { destination: url, "destination-format": format = "parquet" } = options;
  if (!url?.includes("://")) {
    const stray = BUCKET_FLAGS.find((name) => options[name] !== undefined);
    if (stray) throw usageError(`--${stray} needs --destination with a bucket's URL, such as s3://bucket/prefix.`);
    return url;
  }
  if (/:\/\/[^/]*[@:]/.test(url))
    throw usageError(`--destination must be like s3://bucket/prefix. Keys go in ${KEYS}.`);
  return {
    url,
    format: oneOf("--destination-format", format, ["parquet", "jsonl"] as const),
    endpoint: options["destination-endpoint"] ?? firstSet(environment, "AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"),
    region: options["destination-region"] ?? firstSet(environment, "AWS_REGION", "AWS_DEFAULT_REGION"),
    ...bucketKeysIn(environment),
  };
}

const firstSet = (environment: Environment, ...names: string[]) =>
  names.map((name) => environment[name]?.trim()).find(Boolean);

/** No flag takes a key, because flags show in the list of processes and in the shell's history. */
export function bucketKeysIn(environment: Environment): BucketKeys {
  const accessKeyId = firstSet(environment, "AWS_ACCESS_KEY_ID");
  const secretAccessKey = firstSet(environment, "AWS_SECRET_ACCESS_KEY");
  if (!accessKeyId || !secretAccessKey) throw usageError(`Set ${KEYS} to a key that may write to the bucket.`);
  return { accessKeyId, secretAccessKey, sessionToken: firstSet(environment, "AWS_SESSION_TOKEN") };
}

function webhookOf({ webhook: url, "webhook-batch-size": size }: Options): JobFields["webhook"] {
  if (size === undefined) return url;
  if (url === undefined) throw usageError("--webhook-batch-size needs --webhook.");
  return { url, batchSize: wholeNumber("--webhook-batch-size", size, 1) };
}

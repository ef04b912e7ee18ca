import { describe, expect, it } from "vitest";
import { jobFieldsOf } from "./job-fields.ts";

const KEYS = { AWS_ACCESS_KEY_ID: "id", AWS_SECRET_ACCESS_KEY: "secret" };
const BUCKET = { destination: "s3://bucket/prefix" };
const fieldsOf = (options, environment = {}) => jobFieldsOf({ options, environment });

describe("the flags of a batch or a crawl", () => {
  it("take a bucket's key from the environment, and its address too unless a flag gives it", () => {
    const environment = {
      ...KEYS,
      AWS_SESSION_TOKEN: "token",
      AWS_ENDPOINT_URL: "http://s3.test",
      AWS_REGION: "eu-north-1",
    };
    expect(fieldsOf({ ...BUCKET, "destination-region": "auto" }, environment).destination).toEqual({
      url: "s3://bucket/prefix",
      format: "parquet",
      endpoint: "http://s3.test",
      region: "auto",
      accessKeyId: "id",
      secretAccessKey: "secret",
      sessionToken: "token",
    });
  });

  it("send no key with the name of the operator's destination, or with none", () => {
    expect(JSON.stringify(fieldsOf({ destination: "lake" }, KEYS))).toBe('{"destination":"lake"}');
    expect(JSON.stringify(fieldsOf({}, KEYS))).toBe("{}");
  });

  it.each([
    [{ metadata: "{team: 1}" }, {}, "--metadata must be a JSON object"],
    [{ metadata: "[1]" }, {}, "--metadata must be a JSON object"],
    [BUCKET, { AWS_ACCESS_KEY_ID: "id", AWS_SECRET_ACCESS_KEY: " " }, "Set AWS_ACCESS_KEY_ID and"],
    [{ destination: "s3://id:hunter2/x@bucket/prefix" }, {}, "Keys go in AWS_ACCESS_KEY_ID"],
    [{ ...BUCKET, "destination-format": "csv" }, KEYS, "must be one of parquet, jsonl"],
    [{ destination: "lake", "destination-format": "jsonl" }, {}, "--destination-format needs --destination with"],
    [{ "destination-region": "auto" }, {}, "--destination-region needs --destination"],
    [{ "webhook-batch-size": "10" }, {}, "--webhook-batch-size needs --webhook"],
  ])("are refused with the cause: %j", (options, environment, cause) => {
    const refusal = { exitCode: 2, message: expect.stringMatching(new RegExp(`^(?!.*hunter2).*${cause}`)) };
    expect(() => fieldsOf(options, environment)).toThrow(expect.objectContaining(refusal));
  });
});

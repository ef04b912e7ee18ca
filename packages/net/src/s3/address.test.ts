import { expect, it } from "vitest";
import { objectUrlOf } from "./address.ts";

it.each([
  ["s3://lake/a/b", null, "eu-west-1", "https://lake.s3.eu-west-1.amazonaws.com/a/b/file"],
  ["s3://lake", null, "cn-north-1", "https://lake.s3.cn-north-1.amazonaws.com.cn/file"],
  ["s3://data.example.com/a", null, "us-east-1", "https://s3.us-east-1.amazonaws.com/data.example.com/a/file"],
  ["s3://lake/a", "http://127.0.0.1:9000/s3", "auto", "http://127.0.0.1:9000/s3/lake/a/file"],
  ["s3://lake/ü +?#(*)", "http://127.0.0.1", "auto", "http://127.0.0.1/lake/%C3%BC%20%2B%3F%23%28%2A%29/file"],
  // A URL parser would take an escaped pair of dots for a step upwards.
  ["s3://lake/%2e%2e", "http://127.0.0.1", "auto", "http://127.0.0.1/lake/%252e%252e/file"],
])("finds a file under %s with the endpoint %s in %s", (url, endpoint, region, address) => {
  expect(objectUrlOf({ url, endpoint, region }, "file").href).toBe(address);
});

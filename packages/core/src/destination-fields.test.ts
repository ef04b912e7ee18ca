import { describe, expect, it } from "vitest";
import { parseSettings } from "./settings.ts";

const read = (value: unknown) =>
  parseSettings({ LONGLINE_DESTINATIONS: typeof value === "string" ? value : JSON.stringify(value) }).destinations;

describe("LONGLINE_DESTINATIONS", () => {
  it("lists buckets and folders, with their defaults", () => {
    const keys = { accessKeyId: "id", secretAccessKey: "secret" };
    expect(
      read({ lake: { url: "s3://lake/a/", ...keys }, disk: { url: "file:///srv/x", format: "jsonl", teams: [] } }),
    ).toEqual([
      { name: "lake", url: "s3://lake/a", format: "parquet", endpoint: null, region: "us-east-1", keys, teams: null },
      {
        name: "disk",
        url: "file:///srv/x",
        format: "jsonl",
        endpoint: null,
        region: "us-east-1",
        keys: null,
        teams: [],
      },
    ]);
  });

  it.each([
    ['{"lake": {"secretAccessKey": hunter2}}', "must be a JSON object"],
    [{ "my lake": { url: "file:///srv" } }, "must have names of up to 64"],
    [{ lake: { url: "s3://lake", secretAccessKey: "hunter2" } }, "at lake: needs accessKeyId and secretAccessKey"],
    [{ disk: { url: "file://srv" } }, "at disk.url: must be like file:///srv/results"],
    [{ disk: { url: "file:///srv", secretAccessKey: "hunter2" } }, "takes no keys"],
    [{ disk: { url: "file:///srv", teams: ["sales"] } }, "at disk.teams.0: must be a team's id"],
    // A misspelt limit must not open it to every team.
    [{ disk: { url: "file:///srv", team: [] } }, 'Unrecognized key: "team"'],
  ])("names what is wrong with %j, and no key", (value, problem) => {
    expect(() => read(value)).toThrow(problem);
    expect(() => read(value)).not.toThrow("hunter2");
  });
});

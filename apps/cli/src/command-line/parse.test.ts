import { describe, expect, it } from "vitest";
import { parseCommandLine } from "./parse.ts";

describe("the command line", () => {
  it("reads a subcommand's arguments, options and flags in any order", () => {
    expect(parseCommandLine(["keys", "create", "--admin", "ci", "--rpm=5"])).toMatchObject({
      given: { args: ["ci"], options: { rpm: "5" }, flags: new Set(["admin"]) },
    });
  });

  it("lets an optional argument be left out", () => {
    expect(parseCommandLine(["cache", "clear"])).toMatchObject({ given: { args: [] } });
  });

  it.each([
    [["help"], "keys COMMAND"],
    [["keys", "--help"], "revoke ID"],
    [["help", "keys", "create"], "Usage: longline keys create NAME [--team TEAM] [--rpm N] [--admin] [--json]"],
    [["teams", "set", "-h"], "maxRunningJobs"],
  ])("answers %j with help", (words, text) => {
    expect(parseCommandLine(words)).toEqual({ kind: "help", text: expect.stringContaining(text) });
  });

  it.each([
    [["keys"], "Usage: longline keys COMMAND"],
    [["keys", "constructor"], "It has create, list, revoke"],
    [["teams", "set", "a", "name"], "The VALUE is missing"],
    [["teams", "list", "a"], '"a" is one argument too many'],
    [["keys", "create", "a", "--admin=false"], "does not take an argument"],
    [["cache", "clear", ""], "The URL is missing"],
    [["cache", "clear", "--team", ""], "The value of --team is missing"],
  ])("refuses %j", (words, message) => {
    expect(() => parseCommandLine(words)).toThrow(message);
  });
});

import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { parse, stringify } from "yaml";
import { run, unpackDebian } from "../support/tools.ts";
import { ALERTS, PANELS, RULE_TESTS_FILE, RULES_FILE } from "./queries.ts";

const prometheus = await unpackDebian("prometheus");
const promtool = async (...args: string[]) => (await run(join(prometheus, "usr/bin/promtool"), args)).stdout;
const scratch = await mkdtemp(join(tmpdir(), "longline-promtool-"));
afterAll(() => rm(scratch, { recursive: true, force: true }));

async function checkExpressions(name: string, expressions: string[]): Promise<string> {
  const rules = expressions.map((expr, index) => ({ record: `panel_${index}`, expr }));
  await writeFile(join(scratch, name), stringify({ groups: [{ name, rules }] }));
  return promtool("check", "rules", join(scratch, name));
}

describe("promtool", () => {
  it("accepts the alert rules", async () => {
    expect(await promtool("check", "rules", RULES_FILE)).toContain(`SUCCESS: ${ALERTS.length} rules found`);
  });

  it("passes the rules' tests, in which every alert fires", async () => {
    const { tests }: { tests: { alert_rule_test: { alertname: string; exp_alerts: unknown[] }[] }[] } = parse(
      await readFile(RULE_TESTS_FILE, "utf8"),
    );
    const firing = tests.flatMap((test) => test.alert_rule_test).filter((check) => check.exp_alerts.length > 0);

    expect(firing.map(({ alertname }) => alertname)).toEqual(ALERTS.map(({ title }) => title));
    expect(await promtool("test", "rules", RULE_TESTS_FILE)).toContain("SUCCESS");
  });

  it("parses every expression of the dashboard, and not a broken one", async () => {
    const expressions = PANELS.map(({ expr }) => expr);

    expect(await checkExpressions("dashboard.yml", expressions)).toContain(`SUCCESS: ${PANELS.length} rules found`);
    await expect(checkExpressions("broken.yml", ["rate(longline_pages_total)"])).rejects.toThrow("range vector");
  });
});

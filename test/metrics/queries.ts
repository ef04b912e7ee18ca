import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";

const infra = (path: string) => fileURLToPath(new URL(`../../infra/${path}`, import.meta.url));

export const RULES_FILE = infra("prometheus/alerts.yml");
export const RULE_TESTS_FILE = infra("prometheus/alerts.test.yml");

/** An expression, and the text that quotes its labels. */
export interface Query {
  title: string;
  expr: string;
  caption: string;
}

interface Rules {
  groups: { rules: { alert: string; expr: string; annotations: Record<string, string> }[] }[];
}

interface Dashboard {
  panels: { title: string; targets?: { expr: string; legendFormat: string }[] }[];
}

const rules: Rules = parse(readFileSync(RULES_FILE, "utf8"));
const dashboard: Dashboard = JSON.parse(readFileSync(infra("grafana/dashboards/longline.json"), "utf8"));

export const ALERTS: Query[] = rules.groups
  .flatMap((group) => group.rules)
  .map(({ alert, expr, annotations }) => ({ title: alert, expr, caption: Object.values(annotations).join(" ") }));

export const PANELS: Query[] = dashboard.panels.flatMap(({ title, targets = [] }) =>
  targets.map(({ expr, legendFormat }) => ({
    title,
    expr: expr.replaceAll("$__rate_interval", "5m"),
    caption: legendFormat,
  })),
);

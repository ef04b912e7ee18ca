import { cp, mkdir } from "node:fs/promises";
import { basename, dirname, join, matchesGlob, relative } from "node:path";
import { ROOT, read, run } from "../support/tools.ts";

const STAGES = read("infra/Dockerfile")
  .replaceAll("\\\n", "")
  .split(/^FROM .* AS /m);

/** What follows each `keyword` in one stage of the Dockerfile. */
export function instructions(stage: string, keyword: string): string[] {
  const lines = STAGES.find((text) => text.startsWith(`${stage}\n`))?.split("\n") ?? [];
  return lines.filter((line) => line.startsWith(`${keyword} `)).map((line) => line.slice(keyword.length + 1));
}

const RULES = read(".dockerignore")
  .split("\n")
  .filter((line) => line && !line.startsWith("#"));

/** As in Docker, the last rule that matches a path or a folder above it decides. */
function isInContext(path: string): boolean {
  const lineage = path.split("/").map((_, index, parts) => parts.slice(0, index + 1).join("/"));
  const rule = RULES.findLast((pattern) => lineage.some((part) => matchesGlob(part, pattern.replace(/^!/, ""))));
  return rule?.startsWith("!") ?? true;
}

async function copy(instruction: string, app: string): Promise<void> {
  const sources = instruction.split(" ");
  const target = sources.pop() ?? "";
  for (const source of sources) {
    const to = join(app, target, target.endsWith("/") ? basename(source) : "");
    await mkdir(dirname(to), { recursive: true });
    await cp(join(ROOT, source), to, { recursive: true, filter: (path) => isInContext(relative(ROOT, path)) });
  }
}

/** Fills `app` as the `base` image's /app is filled, by the Dockerfile's own COPY and RUN lines. */
export async function buildApp(app: string): Promise<void> {
  for (const instruction of instructions("build", "COPY")) await copy(instruction, app);
  for (const command of instructions("build", "RUN")) await run("sh", ["-c", command], { cwd: app });
  for (const instruction of instructions("base", "COPY"))
    if (!instruction.startsWith("--from")) await copy(instruction, app);
}

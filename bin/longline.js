#!/usr/bin/env node
// Plain JavaScript, because it may be started by a Node that cannot run the TypeScript sources.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const NODE_MAJOR_VERSION = 24;
const HOOKS = [
  "--disable-warning=ExperimentalWarning",
  `--import=${new URL("./installed-hooks.js", import.meta.url).href}`,
];

const installed = import.meta.url.includes("/node_modules/");
const nodeIsRecent = Number.parseInt(process.versions.node, 10) >= NODE_MAJOR_VERSION;
// The hooks are given as a flag because that is what worker threads inherit.
const missingFlags = installed ? HOOKS.filter((flag) => !process.execArgv.includes(flag)) : [];

if (!installed && !existsSync(new URL("../apps/cli/node_modules", import.meta.url))) {
  fail(`Longline is not set up yet. Run "npm run setup" in ${fileURLToPath(new URL("..", import.meta.url))}`);
} else if (nodeIsRecent && missingFlags.length === 0) {
  const { main } = await import("../apps/cli/src/main.ts");
  process.exit(await main(process.argv.slice(2)));
} else {
  relaunch(nodeIsRecent ? process.execPath : bundledNode());
}

function bundledNode() {
  try {
    const manifest = createRequire(import.meta.url).resolve("node/package.json");
    const node = join(dirname(manifest), "bin", process.platform === "win32" ? "node.exe" : "node");
    if (existsSync(node)) return node;
  } catch (error) {
    if (error.code !== "MODULE_NOT_FOUND") throw error;
  }
  fail(
    `Longline needs Node ${NODE_MAJOR_VERSION}. Install that, or install Longline again with install scripts allowed.`,
  );
}

function relaunch(node) {
  const args = [...process.execArgv, ...missingFlags, fileURLToPath(import.meta.url), ...process.argv.slice(2)];
  if (process.execve && process.platform !== "win32") process.execve(node, [node, ...args]);

  const env = { ...process.env, LONGLINE_LAUNCHER_PID: String(process.pid) };
  const child = spawn(node, args, { stdio: "inherit", env });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => fail(`Could not run ${node}: ${error.message}`));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

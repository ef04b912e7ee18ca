import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { scratchDir } from "../setup/harness.ts";

interface Server {
  url: string;
  key: string;
}

/** Both programs default to Firecrawl's cloud and read saved settings, so they inherit no variable and no file. */
function launch(name: "firecrawl-cli" | "firecrawl-mcp", args: string[], { url, key }: Server) {
  const program = fileURLToPath(new URL(`../node_modules/${name}/dist/index.js`, import.meta.url));
  const home = scratchDir();
  const child = spawn(process.execPath, [program, ...args], {
    cwd: home,
    env: {
      HOME: home,
      FIRECRAWL_API_URL: url,
      FIRECRAWL_API_KEY: key,
      FIRECRAWL_NO_TELEMETRY: "1",
      FIRECRAWL_NO_UPDATE_CHECK: "1",
    },
  });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await closed;
  });
  return { child, closed, stderr: text(child.stderr) };
}

export async function runCli(server: Server, ...args: string[]) {
  const { child, closed, stderr } = launch("firecrawl-cli", args, server);
  child.stdin.end();
  const [stdout, [code]] = await Promise.all([text(child.stdout), closed]);
  return { code, stdout, stderr: await stderr };
}

/** Starts the MCP server and shakes hands over stdio, where each line is a JSON-RPC message. Call one tool at a time. */
export async function startMcp(server: Server) {
  const { child, stderr } = launch("firecrawl-mcp", [], server);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (message: object) => child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  let lastId = 0;

  async function request(method: string, params: object) {
    const id = ++lastId;
    send({ id, method, params });
    for (;;) {
      const { done, value } = await lines.next();
      if (done) throw new Error(`firecrawl-mcp ended before it answered ${method}: ${await stderr}`);
      const message = JSON.parse(value);
      if (message.method || message.id !== id) continue;
      if (message.error) throw new Error(`${method} failed: ${message.error.message}`);
      return message.result;
    }
  }

  const clientInfo = { name: "longline-test", version: "1" };
  await request("initialize", { protocolVersion: "2025-06-18", capabilities: {}, clientInfo });
  send({ method: "notifications/initialized" });

  /** Resolves to the JSON that the tool wrote, or rejects with its error. */
  return async function callTool(name: string, input: object) {
    const { content, isError } = await request("tools/call", { name, arguments: input });
    if (isError) throw new Error(content[0].text);
    return JSON.parse(content[0].text);
  };
}

// Many small sites, each on a loopback address of its own. It speaks just enough HTTP to cost next to nothing.
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";

const [domains = 1, latencyMs = 0] = process.argv.slice(2).map(Number);
const PROSE =
  "The boats come in on the morning tide, and the catch is weighed, boxed and sold on the quay before noon.";

const numbered = (count: number, each: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => each(index)).join("");

/** `/links/N` has N links, and `/map/N/sitemap.xml` N entries. Any other path is a page of about 1 KB. */
function bodyOf(path: string, host: string): [status: string, body: string] {
  const [, kind, count] = /^\/(links|map)\/(\d+)\/(?:sitemap\.xml)?$/.exec(path) ?? [];
  const isSitemap = path.endsWith("sitemap.xml");
  if (kind === "map" && isSitemap) {
    const entries = numbered(Number(count), (index) => `<url><loc>http://${host}/map/${count}/${index}</loc></url>`);
    return ["200 OK", `<?xml version="1.0"?><urlset>${entries}</urlset>`];
  }
  if (isSitemap || path === "/robots.txt") return ["404 Not Found", ""];
  const links = numbered(kind === "links" ? Number(count) : 0, (index) => `<li><a href="${index}">Lot ${index}</a>`);
  const main = `<h1>Lot ${host}${path}</h1>${numbered(6, (index) => `<p>Note ${index}. ${PROSE}</p>`)}<ul>${links}</ul>`;
  return [
    "200 OK",
    `<!doctype html><html lang="en"><title>Lot</title><nav><a href="/">Home</a></nav><main>${main}</main>`,
  ];
}

function serve(socket: Socket): void {
  socket
    .on("error", () => {})
    .on("data", (request) => {
      const path = request.toString("latin1", 4, request.indexOf(" ", 4));
      const [status, body] = bodyOf(path, `${socket.localAddress}:${socket.localPort}`);
      const answer = () =>
        socket.write(`HTTP/1.1 ${status}\r\ncontent-type: text/html\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
      if (latencyMs > 0) setTimeout(answer, latencyMs);
      else answer();
    });
}

const origins: string[] = [];
for (let index = 0; index < domains; index++) {
  const host = `127.9.${Math.floor(index / 250)}.${1 + (index % 250)}`;
  const server = createServer({ noDelay: true }, serve).listen(0, host);
  await once(server, "listening");
  origins.push(`http://${host}:${(server.address() as AddressInfo).port}`);
}
process.send?.(origins);
process.on("disconnect", () => process.exit());

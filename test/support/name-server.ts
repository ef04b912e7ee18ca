import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer, isIPv4, type Socket } from "node:net";

type RecordType = "A" | "AAAA";

/** What a name server says of one name. A query gets those `addresses` that are of its type. */
export interface Answer {
  addresses?: string[];
  /** The addresses belong to this name, of which the one asked for is an alias. */
  cname?: string;
  ttlSeconds?: number;
  delayMs?: number;
  failure?: "silence" | "SERVFAIL" | "REFUSED";
}

/** Nothing means that there is no such name. An answer is held back for as long as its promise is pending. */
type Zone = (name: string, type: RecordType) => Answer | undefined | Promise<Answer | undefined>;

// The numbers of RFC 1035.
const HEADER_BYTES = 12;
const MAX_UDP_BYTES = 512;
const TYPES = { A: 1, CNAME: 5, AAAA: 28 };
const CODES = { SERVFAIL: 2, NXDOMAIN: 3, REFUSED: 5 };
const RECURSIVE_ANSWER = 0x8180;
const TRUNCATED = 0x0200;

const words = (...values: number[]) => Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
const nameBytes = (name: string) =>
  Buffer.from([...name.split("."), ""].flatMap((label) => [label.length, ...Buffer.from(label)]));

function addressBytes(address: string): Buffer {
  if (isIPv4(address)) return Buffer.from(address.split(".").map(Number));
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return words(...groups.map((group) => Number.parseInt(group, 16)));
}

function readQuery(packet: Buffer) {
  const labels: string[] = [];
  let at = HEADER_BYTES;
  for (let length = packet.readUInt8(at++); length > 0; length = packet.readUInt8(at++)) {
    labels.push(packet.toString("latin1", at, at + length));
    at += length;
  }
  const type: RecordType = packet.readUInt16BE(at) === TYPES.AAAA ? "AAAA" : "A";
  const question = packet.subarray(HEADER_BYTES, at + 4);
  return { id: packet.readUInt16BE(0), name: labels.join(".").toLowerCase(), type, question };
}

function writeReply(query: ReturnType<typeof readQuery>, answer: Answer | undefined, maxBytes: number): Buffer {
  const reply = (flags: number, records: Buffer[] = []) =>
    Buffer.concat([words(query.id, RECURSIVE_ANSWER | flags, 1, records.length, 0, 0), query.question, ...records]);
  if (!answer) return reply(CODES.NXDOMAIN);
  const { addresses = [], cname, ttlSeconds = 60, failure } = answer;
  if (failure === "SERVFAIL" || failure === "REFUSED") return reply(CODES[failure]);

  const record = (owner: string, type: number, data: Buffer) =>
    Buffer.concat([nameBytes(owner), words(type, 1, ttlSeconds >>> 16, ttlSeconds & 0xffff, data.length), data]);
  const records = addresses
    .filter((address) => isIPv4(address) === (query.type === "A"))
    .map((address) => record(cname ?? query.name, TYPES[query.type], addressBytes(address)));
  if (cname) records.unshift(record(query.name, TYPES.CNAME, nameBytes(cname)));
  const whole = reply(0, records);
  return whole.length > maxBytes ? reply(TRUNCATED) : whole;
}

/** A UDP socket and a TCP server on one port. A port that is free for one may be taken for the other. */
async function listen(host: string) {
  for (;;) {
    const tcp = createServer().listen(0, host);
    await once(tcp, "listening");
    const { port } = tcp.address() as { port: number };
    const udp = createSocket({ type: "udp4", recvBufferSize: 4 * 2 ** 20 }).bind(port, host);
    try {
      await once(udp, "listening");
      return { tcp, udp, port };
    } catch {
      tcp.close();
      udp.close();
    }
  }
}

/** A name server on loopback. An answer too long for UDP has to be asked for again over TCP. */
export async function startNameServer(zone: Zone, host = "127.0.0.1") {
  const { tcp, udp, port } = await listen(host);
  const connections = new Set<Socket>();
  const counts = new Map<string, number>();
  let isOpen = true;

  async function respond(packet: Buffer, maxBytes: number, send: (reply: Buffer) => void): Promise<void> {
    const query = readQuery(packet);
    if (query.type === "A") counts.set(query.name, (counts.get(query.name) ?? 0) + 1);
    const answer = await zone(query.name, query.type);
    if (answer?.failure === "silence") return;
    const reply = () => isOpen && send(writeReply(query, answer, maxBytes));
    if (answer?.delayMs) setTimeout(reply, answer.delayMs).unref();
    else reply();
  }

  udp.on("message", (packet, from) => {
    void respond(packet, MAX_UDP_BYTES, (reply) => udp.send(reply, from.port, from.address));
  });
  tcp.on("connection", (socket) => {
    connections.add(socket);
    socket.on("error", () => {}).on("close", () => connections.delete(socket));
    const send = (reply: Buffer) => socket.write(Buffer.concat([words(reply.length), reply]));
    let unread = Buffer.alloc(0);
    socket.on("data", (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= 2 && unread.length >= 2 + unread.readUInt16BE(0)) {
        const end = 2 + unread.readUInt16BE(0);
        void respond(unread.subarray(2, end), 0xffff, send);
        unread = unread.subarray(end);
      }
    });
  });

  function close(): void {
    if (!isOpen) return;
    isOpen = false;
    udp.close();
    tcp.close();
    for (const socket of connections) socket.destroy();
  }

  return {
    /** As `LONGLINE_DNS_SERVERS` takes it. */
    address: `${host}:${port}`,
    /** How often the IPv4 addresses of this name were asked for. */
    queriesFor: (name: string) => counts.get(name) ?? 0,
    /** Every name that was asked for, in order of arrival. */
    names: () => [...counts.keys()],
    close,
    [Symbol.dispose]: close,
  };
}

import ipaddr from "ipaddr.js";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR("2000::/3");
const NAT64 = ipaddr.IPv6.parseCIDR("64:ff9b::/96");
const SIX_TO_FOUR = ipaddr.IPv6.parseCIDR("2002::/16");
// Looks public, but on Azure it is the host's own control endpoint.
const AZURE_PLATFORM = ipaddr.IPv4.parseCIDR("168.63.129.16/32");

const KINDS: Record<string, string> = {
  unspecified: "an unspecified",
  broadcast: "a broadcast",
  multicast: "a multicast",
  linkLocal: "a link-local",
  loopback: "a loopback",
  carrierGradeNat: "a carrier-grade NAT",
  private: "a private",
  uniqueLocal: "a private",
};

/** Gives a function that says what bars an IP address ("a loopback address"), or nothing if it may be reached. */
export function createAddressPolicy(allowNetworks: string[]) {
  const allowed = allowNetworks.map((network) => ipaddr.parseCIDR(network));
  const isAllowed = (address: Address) =>
    allowed.some((network) => network[0].kind() === address.kind() && address.match(network));

  return function objectionTo(text: string): string | undefined {
    const written = parse(text);
    // The kernel sends an IPv4-mapped address out as plain IPv4.
    const address = written instanceof ipaddr.IPv6 && written.isIPv4MappedAddress() ? written.toIPv4Address() : written;
    const range = rangeOf(address);
    if (range === "unicast" || isAllowed(address) || isAllowed(written)) return undefined;
    return `${KINDS[range] ?? "a reserved"} address`;
  };
}

function parse(text: string): Address {
  if (!text.includes(":")) return ipaddr.IPv4.parse(text);
  // ipaddr.js reads `::1.2.3.4` as IPv4-mapped, which it is not. The URL parser rewrites it in plain hexadecimal.
  return ipaddr.IPv6.parse(new URL(`http://[${text.replace(/%.*/, "")}]`).hostname.slice(1, -1));
}

function rangeOf(address: Address): string {
  if (address instanceof ipaddr.IPv4) return address.match(AZURE_PLATFORM) ? "reserved" : address.range();
  // A gateway delivers these to the IPv4 address inside, so they are as public as that one is.
  if (address.match(NAT64)) return rangeOf(new ipaddr.IPv4(address.toByteArray().slice(12)));
  if (address.match(SIX_TO_FOUR)) return rangeOf(new ipaddr.IPv4(address.toByteArray().slice(2, 6)));
  const range = address.range();
  return range === "unicast" && !address.match(GLOBAL_UNICAST) ? "reserved" : range;
}

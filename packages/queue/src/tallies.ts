import { type Client, sendTogether } from "./connection.ts";
import type { Keys } from "./keys.ts";
import { orUnavailable } from "./replies.ts";

/** What rendering some kind of page has brought. */
export interface Tally {
  gains: number;
  /** The tries that brought nothing, since the last that did. */
  misses: number;
  /** When it last changed, in milliseconds since 1970. */
  atMs: number;
}

/** A site's tallies by name, and the names for which a sample is under way. */
export interface Sheet {
  tallies: Map<string, Tally>;
  claims: Set<string>;
}

export interface Mark {
  name: string;
  gained: boolean;
  /** This many misses in a row wipe out the gains. */
  forgetAfter?: number;
}

/** What workers have learnt of sites' scripts. */
export interface Tallies {
  read(sheet: string): Promise<Sheet>;
  /** A tally with no gains is kept for an hour. */
  mark(sheet: string, marks: Mark[], gainKeptMs: number): Promise<void>;
  /** Whether `holder` may take the sample. A claim that is not ended lapses. */
  claim(sheet: string, name: string, holder: string): Promise<boolean>;
  endClaims(sheet: string, holder: string): Promise<void>;
}

const KEPT_MS = { claim: 30_000, miss: 3_600_000 };
const MOST_FIELDS = 200;
const CLAIM_PREFIX = "?";

// A sheet is a hash. A tally's value is "lapses changed gains misses", and a claim's is "lapses holder".
const COMMON = `
  local key, now = KEYS[1], tonumber(ARGV[1])
  local function live(name)
    local value = redis.call('HGET', key, name)
    return value and tonumber(string.match(value, '^%d+')) > now and value
  end
  local function write(name, ms, rest)
    redis.call('HSET', key, name, string.format('%.0f %s', now + ms, rest))
    if redis.call('PTTL', key) < ms then redis.call('PEXPIRE', key, string.format('%.0f', ms)) end
  end
`;

const MARK = `${COMMON}
  for i = 3, #ARGV, 3 do
    local gains, misses = string.match(live(ARGV[i]) or '0 0', '(%d+) (%d+)$')
    gains, misses = tonumber(gains), tonumber(misses)
    if ARGV[i + 1] == 'gain' then gains, misses = gains + 1, 0 else misses = misses + 1 end
    if misses == tonumber(ARGV[i + 2]) then gains = 0 end
    write(ARGV[i], gains > 0 and tonumber(ARGV[2]) or ${KEPT_MS.miss}, ARGV[1] .. ' ' .. gains .. ' ' .. misses)
  end
  local all, fields = redis.call('HGETALL', key), {}
  for i = 1, #all, 2 do
    local lapses, changed = string.match(all[i + 1], '^(%d+) (%d*)')
    if tonumber(lapses) <= now then redis.call('HDEL', key, all[i])
    elseif string.sub(all[i], 1, 1) ~= '${CLAIM_PREFIX}' then table.insert(fields, { all[i], tonumber(changed) }) end
  end
  table.sort(fields, function(a, b) return a[2] > b[2] end)
  for i = ${MOST_FIELDS} + 1, #fields do redis.call('HDEL', key, fields[i][1]) end
`;

const CLAIM = `${COMMON}
  local held = live(ARGV[2])
  if held and string.match(held, ' (.*)') ~= ARGV[3] then return 0 end
  write(ARGV[2], ${KEPT_MS.claim}, ARGV[3])
  return 1
`;

const END_CLAIMS = `
  local all = redis.call('HGETALL', KEYS[1])
  for i = 1, #all, 2 do
    if string.match(all[i + 1], ' (.*)') == ARGV[2] then redis.call('HDEL', KEYS[1], all[i]) end
  end
`;

export function createTallies(redis: Client, keys: Keys): Tallies {
  const keyOf = (sheet: string) => `${keys.prefix}:tallies:${sheet}`;
  const run = (script: string, sheet: string, ...values: (string | number)[]) =>
    orUnavailable(redis.eval(script, 1, keyOf(sheet), Date.now(), ...values));

  return {
    async read(sheet) {
      sendTogether(redis);
      const found: Sheet = { tallies: new Map(), claims: new Set() };
      for (const [name, value] of Object.entries(await orUnavailable(redis.hgetall(keyOf(sheet))))) {
        const [lapsesMs = 0, atMs = 0, gains = 0, misses = 0] = value.split(" ").map(Number);
        if (lapsesMs <= Date.now()) continue;
        if (name.startsWith(CLAIM_PREFIX)) found.claims.add(name.slice(CLAIM_PREFIX.length));
        else found.tallies.set(name, { gains, misses, atMs });
      }
      return found;
    },
    async mark(sheet, marks, gainKeptMs) {
      const values = marks.flatMap(({ name, gained, forgetAfter = -1 }) => [
        name,
        gained ? "gain" : "miss",
        forgetAfter,
      ]);
      await run(MARK, sheet, gainKeptMs, ...values);
    },
    claim: async (sheet, name, holder) => (await run(CLAIM, sheet, CLAIM_PREFIX + name, holder)) === 1,
    endClaims: async (sheet, holder) => void (await run(END_CLAIMS, sheet, holder)),
  };
}

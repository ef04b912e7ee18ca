// A domain's health lies in its bucket's hash, so that reporting on a request costs no call of its own:
//   streak     marks of the URLs that have failed since the last answer, `origins` theirs, and `reason` the last
//   opened     when the circuit opened; `probeAt` when the next probe is due, and `probes` how many have failed
//   prober     who has the probe, for as long as it has a slot, and `probed` since when
//   condemned  when the last probe began that found the domain dead, and `upheld` until when that holds
//   usual      the latency over many `samples`, and `recent` over a few; `errors` is their recent share
//   slow       by how much the limits are divided, and `changed` since when
//   listed     until when the list of troubled domains names this one

export const MARK_LENGTH = 8;
/** With this many origins down, the rest of the domain is taken to be down too. */
export const MOST_ORIGINS = 16;
export const LISTED_MS = 120_000;

/** Takes in the report in ARGV, if there is one. Sets `justOpened` and `mustList` for the reply. */
export const HEALTH = `
  local mostFailures, probeMs, deadMs = tonumber(ARGV[11]), tonumber(ARGV[12]), tonumber(ARGV[13])
  local floorMs, slowest, outcome = tonumber(ARGV[14]), tonumber(ARGV[15]), ARGV[16]
  local justOpened, mustList = 0, 0
  local function text(field) return redis.call('HGET', bucket, field) or '' end
  local function number(field) return tonumber(text(field)) or 0 end

  local function adjustPace(latency, isError)
    local stats = redis.call('HMGET', bucket, 'samples', 'usual', 'recent', 'errors', 'changed')
    for i = 1, 5 do stats[i] = tonumber(stats[i]) or 0 end
    local samples, usual, recent, errors, changed = unpack(stats)
    local tooLong = math.max(floorMs, 3 * usual)
    if latency > 0 then
      samples = samples + 1
      if samples <= 5 then
        usual = usual + (latency - usual) / samples
        recent = usual
      else
        -- Cap the sample, so that one slow answer changes little. The usual latency follows a lasting change only slowly.
        local capped = math.min(latency, 2 * tooLong)
        recent = recent + (capped - recent) * 0.2
        usual = usual + (capped - usual) * (capped < usual and 0.05 or 0.005)
      end
    end
    errors = errors + ((isError and 1 or 0) - errors) * 0.05

    local lags, errs = samples > 5 and recent > tooLong, errors > 0.25
    if (lags and latency > tooLong) or (errs and isError) then
      if now - changed >= math.max(floorMs, recent) then slow, changed = math.min(slow * 2, slowest), now end
    elseif slow > 1 and not lags and not errs and now - changed >= 2 * floorMs then
      slow, changed = math.max(1, slow * 0.75), now
    end
    redis.call('HSET', bucket, 'samples', samples, 'usual', usual, 'recent', recent, 'errors', errors,
      'slow', slow, 'changed', changed)
  end

  local function noteFailure(mark, origin, reason)
    local origins = text('origins')
    local _, count = string.gsub(origins, ' ', ' ')
    if count < ${MOST_ORIGINS} and not string.find(' ' .. origins, ' ' .. origin .. ' ', 1, true) then
      origins = origins .. origin .. ' '
    end
    redis.call('HSET', bucket, 'origins', origins, 'reason', reason)

    if opened == 0 then
      local streak = text('streak')
      if mark == '' or mostFailures == 0 or string.find(streak, mark, 1, true) then return end
      redis.call('HSET', bucket, 'streak', streak .. mark)
      if #streak / ${MARK_LENGTH} + 1 < mostFailures then return end
      opened, justOpened = now, 1
      redis.call('HSET', bucket, 'opened', now, 'probeAt', now + probeMs)
    elseif text('prober') == ARGV[1] then
      redis.call('HDEL', bucket, 'prober')
      local probes = redis.call('HINCRBY', bucket, 'probes', 1)
      local probeAt = math.min(now + math.min(probeMs * 2 ^ probes, math.max(probeMs, 15000)), opened + deadMs)
      if now >= opened + deadMs then
        probeAt = now + probeMs
        redis.call('HSET', bucket, 'condemned', text('probed'), 'upheld', probeAt + 5000)
      end
      redis.call('HSET', bucket, 'probeAt', probeAt)
    end
  end

  if outcome then
    local latency, mark = tonumber(ARGV[17]), ARGV[18]
    -- A URL that fails again says nothing new about its domain.
    local isNews = mark ~= '' and not string.find(text('streak'), mark, 1, true)
    if outcome == 'answered' or isNews then adjustPace(latency, outcome ~= 'answered') end
    if outcome == 'down' then noteFailure(mark, ARGV[19], ARGV[20])
    else
      opened = 0
      redis.call('HDEL', bucket, 'streak', 'origins', 'reason', 'opened', 'probeAt', 'probes', 'prober', 'probed',
        'condemned', 'upheld')
    end

    local isTroubled = opened > 0 or slow > 1
    keepUntil(bucket, now + ((isTroubled or outcome == 'down') and 60000 or 5000))
    if isTroubled and number('listed') < now + 61000 then
      redis.call('HSET', bucket, 'listed', now + ${LISTED_MS})
      mustList = 1
    end
  end
`;

/** For a circuit that is open: the wait and the state if `holder` may not probe now, or nothing if it may. */
export const BARRIER = `
  local function barrier(holder, jobAgeMs)
    if number('upheld') > now and now - jobAgeMs < number('condemned') then return probeMs, 'dead' end
    if number('probeAt') > now then return number('probeAt') - now, 'open' end
    local prober = text('prober')
    if prober ~= holder and redis.call('ZSCORE', slots, prober) then return math.min(probeMs, 1000), 'open' end
  end
`;

export interface ByteLimits {
  /** For one plain HTTP answer, or one tunnel, whose answers cannot be told apart. */
  eachBytes: number;
  totalBytes: number;
}

/** The first answer that was cut off. */
export interface Cut {
  host: string;
  limitBytes: number;
}

/** Bounds the bytes that sites send to one session. A connection may outlive a page, so it counts anew for each. */
export function createAllowance() {
  const open = (limits: ByteLimits) => ({ limits, totalBytes: 0, cut: undefined as Cut | undefined });
  let page = open({ eachBytes: Infinity, totalBytes: Infinity });

  return {
    renew(limits: ByteLimits): void {
      page = open(limits);
    },

    cut: () => page.cut,

    /** Counts one answer's or tunnel's chunks, and calls `cutOff` when they pass a limit. */
    counter({ host }: URL, cutOff: () => void): (chunk: Buffer) => void {
      let countedFor = page;
      let bytes = 0;
      return ({ length }) => {
        if (countedFor !== page) [countedFor, bytes] = [page, 0];
        bytes += length;
        page.totalBytes += length;
        const { eachBytes, totalBytes } = page.limits;
        if (bytes <= eachBytes && page.totalBytes <= totalBytes) return;
        page.cut ??= { host, limitBytes: bytes > eachBytes ? eachBytes : totalBytes };
        cutOff();
      };
    },
  };
}

import { describe, expect, it } from "vitest";
import { createShares } from "./shares.ts";

const LIMIT = 60;
const job = (teamId, jobId, isScrape = false) => ({ teamId, jobId, isScrape });

/** Takes one at a time for as long as there is room, and says how many that was. */
function fill(shares, ownerOf) {
  let taken = 0;
  for (; shares.hasRoom(ownerOf(taken), LIMIT); taken++) shares.add(ownerOf(taken), 1);
  return taken;
}

describe("shares", () => {
  it("give a job that is alone the whole limit", () => {
    expect(fill(createShares(), () => job("a", "1"))).toBe(LIMIT);
  });

  it("give a team's flood of jobs one and a half times the limit", () => {
    expect(fill(createShares(), (index) => job("a", `${index}`))).toBe(1.5 * LIMIT);
  });

  it("leave room for the same team's next job, its scrapes and the next teams, though nobody gives any back", () => {
    const shares = createShares();
    const owners = [job("a", "1"), job("a", "2"), job("a", "3", true), job("b", "4"), job("c", "5"), job("d", "6")];
    expect(owners.map((owner) => fill(shares, () => owner))).toEqual([60, 4, 39, 26, 17, 12]);
    expect(shares.total()).toBeLessThan(3 * LIMIT);
  });

  it("even out between two teams as each gives back and takes again", () => {
    const shares = createShares();
    const owners = [job("a", "1"), job("b", "2")];
    for (const owner of owners) fill(shares, () => owner);
    for (let round = 0; round < 100; round++) {
      for (const owner of owners) {
        shares.add(owner, -1);
        fill(shares, () => owner);
      }
    }
    expect(owners.map(shares.ofJob)).toEqual([45, 45]);
  });
});

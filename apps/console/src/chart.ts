import { h, svg } from "./dom.ts";
import { count, duration, number } from "./format.ts";
import type { Throughput } from "./types.ts";

const HEIGHT = 100;
const STEP_WIDTH = 10;

/** The first round number that is no less than `value`, and whose half is whole. */
function ceilingOf(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 10)));
  return unit * ([1, 2, 3, 4, 6, 8].find((factor) => factor * unit >= value) ?? 10);
}

/** Pages a minute, with the bad ones stacked on the good ones. */
export function chart({ points, steps, stepSeconds }: Throughput) {
  const perMinute = (pages: number) => (pages * 60) / stepSeconds;
  const top = ceilingOf(Math.max(0, ...points.map(({ good, bad }) => perMinute(good + bad))));
  const heightOf = (pages: number) => (perMinute(pages) / top) * HEIGHT;
  const sum = (name: "good" | "bad") => points.reduce((total, point) => total + point[name], 0);
  const totals = [count(sum("good"), "good page"), count(sum("bad"), "bad page")];
  const minutes = (steps * stepSeconds) / 60;

  const bars = points.map(({ ago, good, bad }) => {
    const x = (steps - 1 - ago) * STEP_WIDTH + 1;
    const bar = (kind: string, pages: number, below: number) =>
      svg("rect", {
        class: kind,
        x,
        width: STEP_WIDTH - 2,
        y: HEIGHT - heightOf(pages + below),
        height: heightOf(pages),
      });
    const when = ago === 0 ? "Now" : `${duration(ago * stepSeconds * 1_000)} ago`;
    const title = svg("title", {}, `${when}: ${count(good, "good page")}, ${count(bad, "bad page")}`);
    return svg("g", {}, title, bar("good", good, 0), bar("bad", bad, good));
  });
  const rules = [0, HEIGHT / 2, HEIGHT].map((y) => svg("line", { x2: steps * STEP_WIDTH, y1: y, y2: y }));
  const label = `${totals.join(" and ")} in the last ${minutes} minutes`;
  const frame = { viewBox: `0 0 ${steps * STEP_WIDTH} ${HEIGHT}`, preserveAspectRatio: "none" };
  const axis = (kind: string, marks: string[]) =>
    h(
      "div",
      { class: kind, "aria-hidden": "true" },
      marks.map((mark) => h("span", {}, mark)),
    );

  return h(
    "figure",
    { class: "chart" },
    h(
      "figcaption",
      {},
      "Pages a minute",
      h("span", { class: "good" }, totals[0]),
      h("span", { class: "bad" }, totals[1]),
    ),
    axis("scale", [top, top / 2, 0].map(number)),
    svg("svg", { ...frame, role: "img", "aria-label": label }, rules, bars),
    axis("times", [`${minutes} min ago`, `${minutes / 2} min ago`, "now"]),
  );
}

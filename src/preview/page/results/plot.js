// The highest share of a limit against distance. The points come with the results; this only places them.

import { find, html, svg } from "../dom.js";
import { folded } from "../form/values.js";
import { nameOf } from "./bars.js";

const [WIDTH, HEIGHT] = [420, 190];
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 404, 6, 170];
const COLOURS = ["#1f3a5f", "#a85400", "#00706b", "#7a3e9d", "#555b63", "#1a1a1a"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3", "4 4", "12 3"];

/**
 * A logarithmic axis.
 * @param {number} least
 * @param {number} greatest
 * @param {number} from
 * @param {number} to
 * @returns {(value: number) => number}
 */
function axis(least, greatest, from, to) {
  return (value) => from + ((to - from) * Math.log(value / least)) / Math.log(greatest / least);
}

/**
 * @param {string} words
 * @param {number} x
 * @param {number} y
 * @param {string} anchor
 */
function label(words, x, y, anchor) {
  return svg("text", { x, y, "text-anchor": anchor }, words);
}

/**
 * @param {import("../calls.js").Outlook} outlook
 * @param {import("../calls.js").Keys | null | undefined} values Those that it is of.
 */
export function drawPlot(outlook, values) {
  const distances = outlook.markets[0]?.curve.map(([distance]) => distance) ?? [];
  const [nearest, farthest] = [Math.min(...distances), Math.max(...distances)];
  const ratios = outlook.markets.flatMap(({ curve }) => curve.flatMap(([, ratio]) => ratio ?? []));
  const highest = Math.min(Math.ceil(Math.log10(Math.max(10, ...ratios))), 3);
  const lowest = Math.max(Math.floor(Math.log10(Math.min(0.1, ...ratios))), highest - 6);
  const x = axis(nearest, farthest, LEFT, RIGHT);
  const y = axis(10 ** lowest, 10 ** highest, BOTTOM, TOP);
  const parts = [svg("rect", { class: "over", x: LEFT, y: TOP, width: RIGHT - LEFT, height: y(1) - TOP })];

  for (let power = lowest; power <= highest; power++) {
    const at = y(10 ** power);
    parts.push(svg("line", { class: power ? "grid" : "limit", x1: LEFT, x2: RIGHT, y1: at, y2: at }));
    parts.push(label(power ? `${Number(`1e${power + 2}`)} %` : "Limit", LEFT - 4, at + 4, "end"));
  }
  for (let cm = 1; cm <= farthest * 1.001; cm *= 10) {
    parts.push(svg("line", { class: "grid", x1: x(cm), x2: x(cm), y1: TOP, y2: BOTTOM }));
    parts.push(label(cm < 100 ? `${cm} cm` : `${cm / 100} m`, x(cm), BOTTOM + 14, "middle"));
  }
  const now = x(Math.max(outlook.distance_cm, nearest));
  parts.push(svg("line", { class: "now", x1: now, x2: now, y1: TOP, y2: BOTTOM }));
  parts.push(label(`${outlook.distance_cm} cm`, now + 4, TOP + 11, "start"));

  const curves = svg("svg", { y: TOP, height: BOTTOM - TOP, viewBox: `0 ${TOP} ${WIDTH} ${BOTTOM - TOP}` });
  const legend = outlook.markets.map((market, index) => {
    const dashes = DASHES[(index + Math.floor(index / DASHES.length)) % DASHES.length];
    const pen = { class: "curve", stroke: COLOURS[index % COLOURS.length], "stroke-dasharray": dashes };
    const steps = market.curve.map(([distance, ratio], at) =>
      ratio ? `${market.curve[at - 1]?.[1] ? "L" : "M"}${x(distance)} ${y(ratio)}` : "",
    );
    curves.append(svg("path", { ...pen, d: steps.join("") }));
    return html("li", {}, svg("svg", { width: 26, height: 8 }, svg("path", { ...pen, d: "M0 4h22" })), nameOf(market, outlook));
  });
  const hasGap = ratios.length < distances.length * outlook.markets.length;
  const gap = hasGap && html("li", { class: "help" }, "In a gap no method applies, so the device does not pass there.");
  const isPortable = folded(values?.device?.category) === "portable";
  const declared = isPortable && html("li", { class: "help" }, "The device is declared portable, so it is judged as one at every distance.");
  const title = "Each market's highest share of a limit against distance. The what-if distance gives any point in figures.";
  const plot = svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title }, ...parts, curves);
  find("#plot", HTMLElement).replaceChildren(plot, html("ul", { class: "row" }, ...legend, gap, declared));
}

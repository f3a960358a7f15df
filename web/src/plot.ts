// A plot as SVG.

import type { Plot } from "./engine.js";

const [TOP, WIDTH, HEIGHT] = [12, 440, 220];
/** A little more than a character of a label takes. */
const CHARACTER = 7.5;

function shape(name: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return element;
}

export function drawPlot({ curves, across, up, zero }: Plot): HTMLElement {
  // A label that is cut off would be another number, so the margins grow with the labels.
  const widthOf = (text = ""): number => CHARACTER * text.length;
  const left = 12 + Math.max(...up.map(widthOf), widthOf(across[0]) / 2);
  const right = 8 + widthOf(across[2]) / 2;
  const x = (share: number): number => left + share * WIDTH;
  const y = (share: number): number => TOP + (1 - share) * HEIGHT;
  const label = `Plot of ${curves.map((curve) => curve.name).join(" and ")}`;
  const picture = shape("svg", {
    viewBox: `0 0 ${x(1) + right} ${y(0) + 28}`,
    role: "img",
    "aria-label": label,
  });
  // An inner picture cuts off what leaves the frame, but for the width of a line.
  const frame = { x: left - 2, y: TOP - 2, width: WIDTH + 4, height: HEIGHT + 4 };
  const inside = shape("svg", { ...frame, viewBox: Object.values(frame).join(" ") });
  inside.append(
    shape("path", { class: "axis", d: `M${x(zero[0])} ${y(0)}V${y(1)}M${x(0)} ${y(zero[1])}H${x(1)}` }),
  );
  const legend = document.createElement("figcaption");
  curves.forEach(({ name, strokes }, index) => {
    const stroke = (points: [number, number][]): string =>
      `M${points.map(([a, b]) => `${x(a)} ${y(b)}`).join("L")}h0`;
    inside.append(shape("path", { class: `curve series-${index}`, d: strokes.map(stroke).join("") }));
    legend.append(
      Object.assign(document.createElement("span"), { className: `series-${index}`, textContent: name }),
    );
  });
  picture.append(
    shape("rect", { class: "frame", ...frame }),
    inside,
    ...across.map((text, index) =>
      shape("text", { x: x(index / 2), y: y(0) + 20, "text-anchor": "middle" }, text),
    ),
    ...up.map((text, index) =>
      shape("text", { x: left - 8, y: y(index / 2) + 4, "text-anchor": "end" }, text),
    ),
  );
  const figure = document.createElement("figure");
  figure.append(picture, legend);
  return figure;
}

// One route with its stops numbered: over the map when it is chosen, and on its printed page.
const BADGE = 10; // the radius of a stop's number, in pixels

function shape(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

function trace(view, { way, stops, colour }, current = null) {
  const pixels = way.map((point) => view.toScreen(point));
  const visits = pixels.slice(1, stops + 1);
  const line = (points) => "M" + points.join("L");
  const depots = [pixels[0], ...pixels.slice(stops + 1)];
  return shape(
    "g",
    { class: "trace", style: `--route:${colour}` },
    shape("path", { class: "leg", d: line(pixels.slice(0, 2)) + line(pixels.slice(stops)) }),
    shape("path", { d: line(visits) }),
    shape("path", { class: "dots", d: visits.map((pixel) => `M${pixel}h0`).join("") }),
    ...depots.map(([x, y]) => shape("rect", { x: x - 7, y: y - 7, width: 14, height: 14 })),
    ...badges(view, visits, current),
  );
}

// A number that would cover another waits for a closer zoom.
function badges(view, visits, current) {
  const shown = [];
  for (const at of [...(current === null ? [] : [current]), ...visits.keys()]) {
    const isFree = (other) => apart(visits[at], visits[other]) > 1.9 * BADGE;
    if (view.holds(visits[at]) && shown.every(isFree)) shown.push(at);
  }
  return shown.flatMap((at) => {
    const [x, y] = visits[at];
    return [
      shape("circle", { cx: x, cy: y, r: BADGE + (at >= 99 ? 2 : 0), class: at === current ? "current" : "" }),
      shape("text", { x, y: y + 4 }, String(at + 1)),
    ];
  });
}

function sketch(tour) {
  const view = new View(700, 340).frame(tour.way);
  const element = document.createElement("div");
  element.className = "sketch";
  element.append(shape("svg", { viewBox: `0 0 ${view.width} ${view.height}` }, trace(view, tour)));
  return element;
}

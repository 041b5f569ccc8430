// One route with its stops numbered: over the map when it is chosen, and on its printed page.
const BADGE = 10; // the radius of a stop's number, in pixels
const SIGNS = { pickup: "↑", delivery: "↓", reload: " R" };

function shape(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

function trace(view, { way, stops, colour, deeds }, current = null) {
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
    ...depots.map(([x, y]) => shape("rect", { class: "home", x: x - 7, y: y - 7, width: 14, height: 14 })),
    ...badges(view, visits, deeds, current),
  );
}

// Stops too close to tell apart share a badge: "4–9" if they follow each other, else "4+".
function badges(view, visits, deeds, current) {
  const lit = [current, Number(deeds[current]?.partner)]; // with a shipment's other end
  const groups = [];
  visits.forEach(([x, y], at) => {
    if (!view.holds([x, y])) return;
    const near = groups.find((each) => Math.abs(each.x - x) < 3 * BADGE && Math.abs(each.y - y) < 2 * BADGE);
    if (near) near.stops.push(at);
    else groups.push({ x, y, stops: [at] });
  });
  return groups.flatMap(({ x, y, stops }) => {
    const [first, last] = [stops[0] + 1, stops.at(-1) + 1];
    const label = first + (first === last ? SIGNS[deeds[stops[0]].kind] ?? "" : last - first < stops.length ? `–${last}` : "+");
    const width = Math.max(2 * BADGE, 7 * label.length + 8);
    const box = { x: x - width / 2, y: y - BADGE, width, height: 2 * BADGE, rx: BADGE };
    return [
      shape("rect", { ...box, class: stops.some((at) => lit.includes(at)) ? "badge current" : "badge" }),
      shape("text", { x, y: y + 4 }, label),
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

// The map: it keeps the drawing, the chosen route and the list in step.
const [map, drawing, tracing, tip] = ["map", "drawing", "tracing", "tip"].map((id) => document.getElementById(id));
const places = JSON.parse(document.getElementById("places").textContent);
const pointsOf = (nodes) => nodes.map((node) => places.points[node]);
const tours = places.tours.map((nodes, place) => ({
  way: pointsOf(nodes),
  stops: stopsOf(place).length,
  deeds: stopsOf(place).map((row) => row.dataset),
  colour: routes[place].style.getPropertyValue("--route"),
}));
const missed = pointsOf(places.missed);
const missedRows = document.querySelectorAll(".missed");
const wholeBox = drawing.getAttribute("viewBox");
const view = new View(0, 0);
let currentStop = null;
let isDrawPending = false;

function draw() {
  const [left, top] = view.toDrawing([0, 0]);
  drawing.setAttribute("viewBox", [left, top, view.width / view.scale, view.height / view.scale].join(" "));
  map.classList.toggle("tracing", chosen !== null);
  tracing.replaceChildren(...(chosen === null ? [] : [trace(view, tours[chosen], currentStop)]));
  announce("view");
}

function redraw() {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    isDrawPending = false;
    draw();
  });
}

function moved() {
  tip.hidden = true;
  redraw();
}

function showAll() {
  view.frame(tours.length ? tours.flatMap(({ way }) => way) : places.points);
}

function describe(found) {
  if (found.missed !== undefined) {
    const { cells } = missedRows[places.missedRows[found.missed]];
    return `${cells[0].textContent}\n${cells[cells.length - 1].textContent}`;
  }
  const name = routes[found.route].querySelector(".name").textContent;
  if (found.stop === undefined) return name;
  const row = stopsOf(found.route)[found.stop];
  const heading = [name, `stop ${found.stop + 1}`, row.querySelector(".time").firstChild?.textContent];
  return `${heading.filter(Boolean).join(", ")}\n${row.querySelector(".order").textContent}`;
}

function hovered(pixel) {
  const found = pixel && pick(view, pixel, tours, missed);
  map.classList.toggle("pointing", Boolean(found));
  tip.hidden = !found;
  if (!found) return null;
  tip.textContent = describe(found);
  tip.style.left = "0";
  const [x, y] = [pixel[0] - tip.offsetWidth / 2, pixel[1] - tip.offsetHeight - 16];
  tip.style.left = `${Math.max(0, Math.min(x, view.width - tip.offsetWidth - 1))}px`;
  tip.style.top = `${y < 0 ? pixel[1] + 20 : y}px`;
  return found;
}

function tapped(pixel) {
  const found = hovered(pixel);
  const wasChosen = found?.route === chosen;
  choose(found?.route ?? null, { reframe: false });
  if (found?.stop === undefined) return;
  const row = stopsOf(chosen)[found.stop];
  currentStop = found.stop;
  mark([row]);
  if (wasChosen) reveal(row, "nearest");
  redraw();
}

listenForGestures(map, view, { moved, tapped, hovered, reset: showAll });

for (const [id, act] of Object.entries({
  "zoom-in": () => view.zoom(2),
  "zoom-out": () => view.zoom(0.5),
  "show-all": () => (choose(null), showAll()),
})) {
  document.getElementById(id).addEventListener("click", () => (act(), moved()));
}

document.addEventListener("route", ({ detail: { reframe } }) => {
  currentStop = null;
  if (!reframe) return redraw();
  if (chosen === null) showAll();
  else view.frame(tours[chosen].way);
  if (chosen !== null) map.parentElement.scrollIntoView({ block: "nearest" });
  moved();
});

document.addEventListener("stop", ({ detail: stop }) => {
  const point = tours[chosen].way[stop + 1];
  if (!view.holds(view.toScreen(point))) [view.x, view.y] = point;
  currentStop = stop;
  moved();
});

function measure() {
  const { clientWidth: width, clientHeight: height } = map;
  if (!width || !height || matchMedia("print").matches) return;
  const isNewWidth = width !== view.width;
  Object.assign(view, { width, height });
  view.widest = new View(width, height).frame(places.points).scale / 2;
  if (isNewWidth && chosen === null) showAll();
  else if (isNewWidth) view.frame(tours[chosen].way);
  draw();
}
measure();
new ResizeObserver(measure).observe(map);

addEventListener("beforeprint", () => {
  drawing.setAttribute("viewBox", wholeBox);
  routes.forEach((route, place) => route.querySelector(".sketch") ?? route.append(sketch(tours[place])));
});
addEventListener("afterprint", draw);

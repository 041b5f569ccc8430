// A bar of a round length on the ground, true at the middle of the map.
const EQUATOR = 40075017; // metres
const LONGEST_RULER = 100; // pixels

function drawRuler() {
  const [, top, unit] = places.world;
  const north = Math.PI * (1 - 2 * (top + view.y * unit));
  const metresToAPixel = (EQUATOR * unit) / view.scale / Math.cosh(north);
  const most = metresToAPixel * LONGEST_RULER;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = [5, 2, 1].find((digit) => digit * power <= most) * power;
  const ruler = document.getElementById("ruler");
  ruler.style.width = `${metres / metresToAPixel}px`;
  ruler.textContent = metres < 1000 ? `${Number(metres.toPrecision(1))} m` : `${metres / 1000} km`;
}

document.addEventListener("view", drawRuler);
drawRuler();

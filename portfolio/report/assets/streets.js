// The street background. Only a report that asked for it holds this script.
const TILE = 256; // pixels
const DEEPEST_LEVEL = 19;
const REST = 200; // milliseconds; a map in motion asks the server for nothing
const streets = document.getElementById("streets");
const tiles = new Map(); // by "level/column/row"
let restTimer = null;

function layTiles() {
  const [left, top, unit] = places.world;
  for (const { image, count, column, row } of tiles.values()) {
    const [x, y] = view.toScreen([(column / count - left) / unit, (row / count - top) / unit]);
    const side = view.scale / unit / count + 0.5; // the overlap hides seams
    image.style.cssText = `left:${x}px;top:${y}px;width:${side}px;height:${side}px`;
  }
}

function fetchTiles() {
  const [left, top, unit] = places.world;
  const level = Math.max(0, Math.min(Math.round(Math.log2(view.scale / unit / TILE)), DEEPEST_LEVEL));
  const count = 2 ** level;
  const tileAt = (pixel) => {
    const [x, y] = view.toDrawing(pixel);
    return [Math.floor((left + x * unit) * count), Math.floor((top + y * unit) * count)];
  };
  const [[west, north], [east, south]] = [tileAt([0, 0]), tileAt([view.width, view.height])];
  const unwanted = new Set(tiles.keys());
  for (let row = Math.max(north, 0); row <= Math.min(south, count - 1); row++) {
    for (let column = west; column <= east; column++) {
      const key = `${level}/${column}/${row}`;
      if (unwanted.delete(key)) continue;
      const image = Object.assign(new Image(), { alt: "", onerror: () => image.remove() });
      image.referrerPolicy = "strict-origin"; // names the site, whatever its own policy, but no page
      const place = { z: level, x: ((column % count) + count) % count, y: row };
      image.src = streets.dataset.template.replace(/\{([zxy])\}/g, (_, name) => place[name]);
      tiles.set(key, { image, count, column, row });
      streets.append(image);
    }
  }
  for (const key of unwanted) {
    tiles.get(key).image.remove();
    tiles.delete(key);
  }
  layTiles();
}

// Only a page from a web server sends a Referer.
if (streets.dataset.withoutReferer && !location.protocol.startsWith("http")) {
  document.getElementById("credit").textContent = streets.dataset.withoutReferer;
} else {
  document.addEventListener("view", () => {
    layTiles();
    clearTimeout(restTimer);
    restTimer = setTimeout(fetchTiles, REST);
  });
  fetchTiles();
}

// What lies under a pixel. Nearness decides, since a finger cannot hit a line two pixels wide.
const REACH = 14; // pixels
const FAVOUR = 5; // pixels by which the chosen route is preferred

// Gives { route, stop }, { route } for a road, { missed } for an unserved order, or null.
function pick(view, pixel, tours, missed) {
  const spot = view.toDrawing(pixel);
  let [best, nearest] = [null, REACH];
  const offer = (candidate, gap) => {
    const pixels = gap * view.scale - (candidate.route === chosen ? FAVOUR : 0);
    if (pixels < nearest) [best, nearest] = [candidate, pixels];
  };
  missed.forEach((point, at) => offer({ missed: at }, apart(spot, point)));
  tours.forEach(({ way, stops }, route) => {
    for (let stop = 0; stop < stops; stop++) offer({ route, stop }, apart(spot, way[stop + 1]));
  });
  if (best) return best;
  tours.forEach(({ way, stops }, route) => {
    for (let leg = 1; leg < way.length; leg++) {
      // The faint roads to and from the depot cross everything, so they come second.
      const isDepotRoad = leg === 1 || leg > stops;
      if (isDepotRoad && !places.hasDepotRoads && route !== chosen) continue;
      const handicap = isDepotRoad ? REACH / 2 / view.scale : 0;
      offer({ route }, gapToRoad(spot, way[leg - 1], way[leg]) + handicap);
    }
  });
  return best;
}

function gapToRoad([x, y], [fromX, fromY], [toX, toY]) {
  const [east, south] = [toX - fromX, toY - fromY];
  const share = ((x - fromX) * east + (y - fromY) * south) / (east * east + south * south || 1);
  const along = Math.max(0, Math.min(share, 1));
  return Math.hypot(x - fromX - along * east, y - fromY - along * south);
}

// The part of the drawing that a box of pixels shows.
const [BESIDE, ABOVE] = [58, 22]; // pixels around what is framed; the zoom buttons fit beside it
const CLOSEST = 60; // pixels to a unit of the drawing, whose routes span 10,000
const SMALLEST_FRAME = 300; // units; a route of one stop by the depot still shows its surroundings

class View {
  constructor(width, height) {
    Object.assign(this, { width, height, x: 0, y: 0, scale: 1, widest: 0 });
  }

  toScreen([x, y]) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  toDrawing([x, y]) {
    return [(x - this.width / 2) / this.scale + this.x, (y - this.height / 2) / this.scale + this.y];
  }

  holds([x, y]) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  frame(points) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const [x, y] of points) {
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    }
    const fit = (room, span) => Math.max(room, 1) / Math.max(span, SMALLEST_FRAME);
    this.scale = Math.min(
      fit(this.width - 2 * BESIDE, right - left),
      fit(this.height - 2 * ABOVE, bottom - top),
    );
    [this.x, this.y] = [(left + right) / 2, (top + bottom) / 2];
    return this;
  }

  pan(right, down) {
    this.x -= right / this.scale;
    this.y -= down / this.scale;
  }

  // What is under the pixel stays there.
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const held = this.toDrawing(pixel);
    this.scale = Math.min(Math.max(this.scale * factor, this.widest), CLOSEST);
    const [x, y] = this.toScreen(held);
    this.pan(pixel[0] - x, pixel[1] - y);
  }
}

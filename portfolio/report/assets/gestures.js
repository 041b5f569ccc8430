// Wheel, mouse, fingers and keys, turned into moves of a view.
const SLIP = 6; // pixels that a tap may move
const KEY_STEP = 60;

function listenForGestures(element, view, { moved, tapped, hovered, reset }) {
  const pressed = new Map(); // by pointer: where it is
  let travelled = 0;

  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  element.addEventListener("wheel", (event) => {
    // With nothing more to show, the wheel goes back to scrolling the page.
    if (event.deltaY > 0 && view.scale <= view.widest && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    view.zoom(2 ** (-Math.max(-300, Math.min(pixels, 300)) / 300), pixelOf(event));
    moved();
  }, { passive: false });

  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    travelled = pressed.size > 1 ? Infinity : 0;
  });

  element.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), pixelOf(event)];
    if (!from) return hovered(to);
    pressed.set(event.pointerId, to);
    const anchor = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    const share = anchor ? 0.5 : 1; // of two fingers, each moves their middle by half its way
    view.pan((to[0] - from[0]) * share, (to[1] - from[1]) * share);
    if (anchor && apart(anchor, from) > 0) {
      const middle = [(anchor[0] + to[0]) / 2, (anchor[1] + to[1]) / 2];
      view.zoom(apart(anchor, to) / apart(anchor, from), middle);
    }
    travelled += apart(from, to);
    moved();
  });

  element.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelled < SLIP) tapped(pixelOf(event));
  });
  element.addEventListener("pointercancel", ({ pointerId }) => pressed.delete(pointerId));
  element.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && hovered(null));

  const keys = {
    ArrowLeft: () => view.pan(KEY_STEP, 0),
    ArrowRight: () => view.pan(-KEY_STEP, 0),
    ArrowUp: () => view.pan(0, KEY_STEP),
    ArrowDown: () => view.pan(0, -KEY_STEP),
    "+": () => view.zoom(1.5),
    "=": () => view.zoom(1.5),
    "-": () => view.zoom(1 / 1.5),
    0: reset,
  };
  element.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
    moved();
  });
}

function apart([x, y], [otherX, otherY]) {
  return Math.hypot(x - otherX, y - otherY);
}

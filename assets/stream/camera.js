// Which part of the map is in view, and the order in which a change is played.
(() => {
  const stream = (window.offbeatStream ??= {});
  const ROOM = 1.3;
  const MOST_ANIMATED = 60;

  // A view is its center and its pixels per unit.
  stream.viewOf = (places, width, height, mostScale = Infinity) => {
    const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
    const [x0, x1, y0, y1] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const scale = Math.min(width / (x1 - x0), height / (y1 - y0)) / ROOM;
    const limited = Math.min(scale, mostScale);
    return { x: (x0 + x1) / 2, y: (y0 + y1) / 2, scale: Number.isFinite(limited) ? limited : 1 };
  };

  // The view stays put while it holds its targets at a fair size, so that it does not jitter.
  stream.nextView = (view, targets, width, height, mostScale) => {
    if (!targets.length) return view;
    const wanted = stream.viewOf(targets, width, height, mostScale);
    const holds = ([x, y]) =>
      Math.abs(x - view.x) * view.scale < width / 2 - 10 && Math.abs(y - view.y) * view.scale < height / 2 - 10;
    return view && targets.every(holds) && view.scale > 0.65 * wanted.scale ? view : wanted;
  };

  // Panning comes before zooming in and after zooming out, so that the targets never leave sight.
  stream.stagesOf = (from, to, { gone, arrived, reset }, hurried) => {
    if (!from || reset || hurried || arrived > MOST_ANIMATED) return [];
    const camera = from === to ? [] : to.scale >= from.scale ? ["pan", "zoom"] : ["zoom", "pan"];
    return [...camera, ...(gone.length ? ["fadeOut"] : []), "move", "fadeIn"];
  };
})();

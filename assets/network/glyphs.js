// The small drawings of the Network page: curves, calendars and fingerprints.
(() => {
  const network = (window.offbeatNetwork ??= {});

  const { isInside, polygon, sized, token } = window.offbeatCanvas;

  // A day's curve in a box, with a line at zero. A null is a gap.
  function curve(pen, values, [left, top, width, height], [low, high], color) {
    const y = (value) => top + height - ((value - low) / (high - low || 1)) * height;
    if (low < 0 && high > 0) {
      pen.fillStyle = token("line");
      pen.fillRect(left, y(0), width, 1);
    }
    pen.beginPath();
    values.forEach((value, at) => {
      const x = left + (at / Math.max(values.length - 1, 1)) * width;
      if (value !== null) pen[values[at - 1] === null ? "moveTo" : "lineTo"](x, y(value));
    });
    Object.assign(pen, { strokeStyle: color, lineWidth: 1.5 }).stroke();
  }

  // A cluster's typical day under its id. All clusters share one scale.
  function clusterGlyph(pen, model, cluster, [left, top, width, height]) {
    const { shape, color } = model.clusters[cluster];
    const all = model.clusters.flatMap((one) => one.shape);
    const low = Math.min(...shape, Math.max(Math.min(...all), -2.5));
    const high = Math.max(...shape, Math.min(Math.max(...all), 2.5));
    pen.beginPath();
    pen.roundRect(left, top, width, height, 4);
    Object.assign(pen, { fillStyle: token("surface"), strokeStyle: color, lineWidth: 2.5 }).fill();
    pen.stroke();
    curve(pen, shape, [left + 3, top + 3, width - 6, height - 6], [low, high], token("ink"));
    Object.assign(pen, { font: `bold 10px ${token("font")}`, lineWidth: 3 });
    Object.assign(pen, { strokeStyle: token("surface"), fillStyle: token("ink") });
    pen.strokeText(cluster + 1, left + 3, top + 8);
    pen.fillText(cluster + 1, left + 3, top + 8);
  }

  // Unselected days are small, and missing days are blank.
  function calendar(pen, model, station, [left, top], cell) {
    for (const pattern of model.patternsOf(station)) {
      const [week, weekday] = model.cellOf(model.day[pattern]);
      const size = model.isActive(pattern) ? cell - 1 : cell / 3;
      const inset = (cell - size) / 2;
      pen.fillStyle = model.colorOf(pattern);
      pen.fillRect(left + week * cell + inset, top + weekday * cell + inset, size, size);
    }
  }

  // From the map's coordinates to a box, at equal scale, with y up.
  function fitting([[x0, y0], [x1, y1]], [left, top, width, height]) {
    const scale = Math.min(width / (x1 - x0 || 1), height / (y1 - y0 || 1));
    const [middleX, middleY] = [left + width / 2, top + height / 2];
    return (x, y) => [middleX + (x - (x0 + x1) / 2) * scale, middleY - (y - (y0 + y1) / 2) * scale];
  }

  function convexHull(points) {
    const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
    const turnsRight = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0]);
    const half = (run) =>
      run.reduce((kept, point) => {
        while (kept.length > 1 && turnsRight(kept.at(-2), kept.at(-1), point)) kept.pop();
        return [...kept, point];
      }, []);
    return [...half(sorted), ...half(sorted.toReversed())];
  }

  // Every cluster in gray, and on top the part of each that this station covers.
  function fingerprint(pen, model, station, box) {
    const place = fitting(model.bounds, box);
    pen.save();
    pen.beginPath();
    pen.rect(...box);
    pen.clip();
    pen.fillStyle = token("line");
    for (const { hull } of model.clusters) {
      polygon(pen, hull.map((corner) => place(...corner)));
      pen.fill();
    }
    const own = Map.groupBy(model.patternsOf(station), (pattern) => model.cluster[pattern]);
    for (const [cluster, patterns] of own) {
      const corners = convexHull(patterns.map((at) => place(model.points[2 * at], model.points[2 * at + 1])));
      polygon(pen, corners);
      pen.fillStyle = pen.strokeStyle = model.clusters[cluster].color;
      Object.assign(pen, { lineWidth: 3, lineCap: "round" }).fill();
      pen.stroke();
    }
    pen.restore();
  }

  network.glyphs = { calendar, clusterGlyph, curve, fingerprint, fitting, isInside, polygon, sized, token };
})();

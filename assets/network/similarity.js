// The similarity view: every pattern as a dot, with clusters, a station's path and a lasso.
(() => {
  const network = (window.offbeatNetwork ??= {});
  const MARGIN = 12;
  const REACH = 8;
  const MOST_CORNERS = 48; // The lasso goes into the URL.
  const GLYPH = [40, 26];

  network.Similarity = class {
    constructor(canvas, model, { onLasso, onPick }) {
      Object.assign(this, { canvas, model, onLasso, onPick });
      this.reset();
      // Properties and not listeners, so that a view on the same canvas replaces the last one.
      canvas.onpointerdown = (event) => this.press(event);
      canvas.onpointermove = (event) => this.move(event);
      canvas.onpointerup = (event) => this.release(event);
      canvas.onpointerleave = () => network.tooltip.hide();
      canvas.onwheel = (event) => this.zoomAt(event);
      canvas.ondblclick = () => this.reset().draw();
    }

    reset() {
      return Object.assign(this, { zoom: 1, pan: [0, 0] });
    }

    draw() {
      const { fitting, sized } = network.glyphs;
      const { pen, width, height } = sized(this.canvas);
      if (!width || !height) return;
      const { model } = this;
      const fit = fitting(model.bounds, [MARGIN, MARGIN, width - 2 * MARGIN, height - 2 * MARGIN]);
      const place = (x, y) => fit(x, y).map((value, axis) => value * this.zoom + this.pan[axis]);
      const [origin, unit] = [place(0, 0), place(1, 1)];
      this.toMap = (spot) => spot.map((value, axis) => Math.round((value - origin[axis]) / (unit[axis] - origin[axis])));
      const unmoved = this.zoom === 1 && !this.pan.some(Boolean);
      const within = (value, size) => (unmoved ? Math.min(Math.max(value, 3), size - 3) : value);
      this.places = Array.from(model.day, (_, at) => {
        const [x, y] = place(model.points[2 * at], model.points[2 * at + 1]);
        return [within(x, width), within(y, height)];
      });
      this.pen = pen;
      this.drawDots();
      this.drawPath();
      this.drawClusters(place, width, height);
      this.picture = pen.getImageData(0, 0, this.canvas.width, this.canvas.height);
    }

    drawDots() {
      const { model, pen } = this;
      const size = Math.min(Math.max((250 * Math.sqrt(this.zoom)) / Math.sqrt(model.count), 1.8), 5);
      const dot = ([x, y], across) => pen.fillRect(x - across / 2, y - across / 2, across, across);
      Object.assign(pen, { fillStyle: network.glyphs.token("line-strong"), globalAlpha: 0.22 });
      this.places.forEach((at, pattern) => model.isActive(pattern) || dot(at, size * 0.7));
      const groups = model.clusters.map(() => []);
      this.places.forEach((at, pattern) => model.isActive(pattern) && groups[model.cluster[pattern]].push(at));
      const few = groups.reduce((sum, group) => sum + group.length, 0) < 1500;
      pen.globalAlpha = few ? 1 : 0.75;
      groups.forEach((group, cluster) => {
        pen.fillStyle = model.clusters[cluster].color;
        group.forEach((at) => dot(at, few ? Math.max(size, 4.5) : size));
      });
      pen.globalAlpha = 1;
    }

    // A Catmull-Rom spline through the station's days, dashed outside the dates.
    drawPath() {
      const { model, pen } = this;
      if (model.followed < 0) return;
      const days = model.patternsOf(model.followed);
      const at = (index) => this.places[days[Math.min(Math.max(index, 0), days.length - 1)]];
      const paths = [new Path2D(), new Path2D()];
      for (let index = 0; index < days.length - 1; index++) {
        const [before, from, to, after] = [-1, 0, 1, 2].map((offset) => at(index + offset));
        const path = paths[Number(model.inSpan(days[index]) && model.inSpan(days[index + 1]))];
        const leaving = from.map((value, axis) => value + (to[axis] - before[axis]) / 6);
        const arriving = to.map((value, axis) => value - (after[axis] - from[axis]) / 6);
        path.moveTo(...from);
        path.bezierCurveTo(...leaving, ...arriving, ...to);
      }
      const crowded = model.span[1] - model.span[0] > 90;
      Object.assign(pen, { strokeStyle: network.glyphs.token("ink"), lineWidth: 0.5, globalAlpha: 0.15 });
      pen.setLineDash([3, 3]);
      pen.stroke(paths[0]);
      pen.setLineDash([]);
      Object.assign(pen, { lineWidth: crowded ? 0.6 : 1.3, globalAlpha: crowded ? 0.35 : 0.85 });
      pen.stroke(paths[1]);
      pen.globalAlpha = 1;
    }

    drawClusters(place, width, height) {
      const { model, pen } = this;
      for (const { hull, color } of model.clusters) {
        network.glyphs.polygon(pen, hull.map((corner) => place(...corner)));
        Object.assign(pen, { strokeStyle: color, lineWidth: 1 }).stroke();
      }
      // A glyph that would cover another steps aside along a spiral.
      const taken = [];
      const clashes = (spot) => taken.some((o) => spot.every((v, axis) => Math.abs(v - o[axis]) < GLYPH[axis] + 3));
      model.clusters.forEach(({ center }, cluster) => {
        const [x, y] = place(...center);
        if (x < 0 || y < 0 || x > width || y > height) return;
        let spot = [x, y];
        for (let turn = 1; turn < 80 && clashes(spot); turn++) {
          spot = [x + turn * Math.cos(turn), y + turn * Math.sin(turn)];
        }
        taken.push(spot);
        network.glyphs.clusterGlyph(pen, model, cluster, [spot[0] - GLYPH[0] / 2, spot[1] - GLYPH[1] / 2, ...GLYPH]);
      });
    }

    // The pattern under the pointer; a selected one wins over the gray ones around it.
    nearest({ offsetX, offsetY }) {
      let [found, least] = [undefined, Infinity];
      this.places?.forEach(([x, y], pattern) => {
        if (Math.abs(x - offsetX) > REACH || Math.abs(y - offsetY) > REACH) return;
        const distance = Math.hypot(x - offsetX, y - offsetY) + (this.model.isActive(pattern) ? 0 : 99);
        if (distance < least) [found, least] = [pattern, distance];
      });
      return found;
    }

    press(event) {
      this.canvas.setPointerCapture(event.pointerId);
      this.drag = { pans: event.shiftKey, trail: [[event.offsetX, event.offsetY]] };
      network.tooltip.hide();
    }

    move(event) {
      if (!this.drag) return network.tooltip.pattern(this.model, this.nearest(event), event);
      const { trail, pans } = this.drag;
      trail.push([event.offsetX, event.offsetY]);
      if (pans) {
        this.pan = this.pan.map((value, axis) => value + trail.at(-1)[axis] - trail.at(-2)[axis]);
        return this.drawSoon();
      }
      this.pen.putImageData(this.picture, 0, 0);
      network.glyphs.polygon(this.pen, trail);
      Object.assign(this.pen, { strokeStyle: network.glyphs.token("accent"), lineWidth: 2 }).stroke();
    }

    release(event) {
      const { trail, pans } = this.drag ?? { pans: true };
      this.drag = null;
      if (pans) return;
      const moved = trail.some(([x, y]) => Math.hypot(x - trail[0][0], y - trail[0][1]) > 4);
      const stride = Math.ceil(trail.length / MOST_CORNERS);
      if (moved) this.onLasso(trail.filter((_, at) => at % stride === 0).map(this.toMap));
      else this.onPick(this.nearest(event));
    }

    zoomAt(event) {
      event.preventDefault();
      const zoom = Math.min(Math.max(this.zoom * Math.exp(-event.deltaY / 400), 0.2), 60);
      const pointer = [event.offsetX, event.offsetY];
      this.pan = this.pan.map((value, axis) => pointer[axis] - ((pointer[axis] - value) * zoom) / this.zoom);
      this.zoom = zoom;
      this.drawSoon();
    }

    drawSoon() {
      cancelAnimationFrame(this.frame);
      this.frame = requestAnimationFrame(() => this.draw());
    }
  };
})();

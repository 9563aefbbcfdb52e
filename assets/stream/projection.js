// The live map: staged transitions, rings and paths, tracking and the mini-map.
(() => {
  const stream = (window.offbeatStream ??= {});
  const TRANSITION_MS = 800;
  const MINI = { width: 120, height: 84, inset: 6 };
  const ASIDE = 90; // What is followed keeps clear of the mini-map.
  const MOST_MAGNIFIED = 8;
  // The radius, in deviations, of the ellipse that holds nine outcomes in ten.
  const NINE_IN_TEN = 2.146;
  const mix = (a, b, share) => a + (b - a) * share;
  const doubtColor = (doubt) => `hsl(0 ${mix(25, 95, doubt)}% ${mix(78, 45, doubt)}%)`;

  stream.Projection = class extends stream.Sketchpad {
    tracking = "all";
    steered = false; // The user has zoomed or panned, so tracking rests.
    view = null;
    transition = null;

    constructor(...parts) {
      super(...parts);
      this.canvas.ondblclick = () => this.track(this.tracking);
      this.canvas.addEventListener("wheel", (event) => this.zoomAt(event), { passive: false });
    }

    track(tracking) {
      Object.assign(this, { tracking, steered: false });
      for (const record of this.model.records) record.from = record.place;
      this.update({ gone: [], arrived: 0 });
    }

    update(change) {
      const [width, height] = [this.canvas.parentNode.clientWidth - ASIDE, this.canvas.parentNode.clientHeight];
      const { model, tracking } = this;
      const placed = (records) => records.flatMap(({ place }) => (place ? [place] : []));
      const tracked = placed([
        ...(["new", "both"].includes(tracking) ? model.newest() : []),
        ...(["selected", "both"].includes(tracking) ? model.records.filter(({ key }) => model.selected.has(key)) : []),
      ]);
      const all = placed(model.records);
      const most = all.length > 1 ? MOST_MAGNIFIED * stream.viewOf(all, width, height).scale : Infinity;
      const from = change.reset ? null : this.view;
      this.view = this.steered && from ? from : stream.nextView(from, tracked.length ? tracked : all, width, height, most);
      const hurried = Boolean(this.transition) || matchMedia("(prefers-reduced-motion)").matches;
      const stages = stream.stagesOf(from, this.view, change, hurried);
      this.transition = stages.length ? { stages, from, gone: change.gone, started: performance.now() } : null;
      cancelAnimationFrame(this.frame);
      const play = () => {
        if (this.transition && performance.now() - this.transition.started > TRANSITION_MS) this.transition = null;
        this.draw();
        if (this.transition) this.frame = requestAnimationFrame(play);
      };
      play();
    }

    // How far a stage has come, from 0 to 1.
    done(stage) {
      const { stages, started } = this.transition ?? { stages: [] };
      if (!stages.includes(stage)) return 1;
      const share = ((performance.now() - started) / TRANSITION_MS) * stages.length - stages.indexOf(stage);
      return (1 - Math.cos(Math.PI * Math.min(Math.max(share, 0), 1))) / 2;
    }

    draw() {
      const { pen, width, height } = offbeatCanvas.sized(this.canvas);
      if (!this.view) return;
      const { model, view } = this;
      const from = this.transition?.from ?? view;
      const [pan, zoom, move, fadeIn] = ["pan", "zoom", "move", "fadeIn"].map((stage) => this.done(stage));
      const now = { x: mix(from.x, view.x, pan), y: mix(from.y, view.y, pan), scale: mix(from.scale, view.scale, zoom) };
      this.toScreen = ([x, y]) => [(width - ASIDE) / 2 + (x - now.x) * now.scale, height / 2 - (y - now.y) * now.scale];
      const colorOf = model.painter();
      const radius = model.records.length > 400 ? 2.6 : 4;
      const dot = (record, [x, y], opacity) => {
        const size = record.complete ? radius : 4.5;
        pen.beginPath();
        // An alarm has a shape as well as a color.
        if (record.alarm) offbeatCanvas.polygon(pen, [[x, y - size - 3], [x + size + 2, y + size], [x - size - 2, y + size]]);
        else pen.arc(x, y, size, 0, 7);
        Object.assign(pen, { fillStyle: colorOf(record), globalAlpha: opacity }).fill();
      };
      const leaving = 0.4 * (1 - this.done("fadeOut"));
      for (const record of this.transition?.gone ?? []) if (record.place) dot(record, this.toScreen(record.place), leaving);
      const order = model.records.filter(({ place }) => place).sort((a, b) => b.complete - a.complete);
      order.forEach((record, at) => {
        const start = record.from ?? record.place;
        const spot = this.toScreen(record.place.map((value, axis) => mix(start[axis], value, move)));
        const age = record.complete && !model.selected.size ? mix(0.3, 0.95, at / order.length) : 1;
        const opacity = (model.isActive(record) ? age : 0.1) * (record.from ? 1 : fadeIn);
        if (!record.complete) this.drawDoubt(pen, record, spot, now.scale, opacity);
        dot(record, spot, opacity);
      });
      this.drawMiniMap(pen, now, width, height, colorOf);
      this.drawTrail(pen);
    }

    drawDoubt(pen, { path, covariance, uncertainty }, spot, scale, opacity) {
      const stops = [...(path ?? []).slice(0, -1).map((step) => [...this.toScreen(step), step[2]]), [...spot, uncertainty]];
      Object.assign(pen, { lineWidth: 1.5, globalAlpha: 0.8 * opacity });
      stops.slice(1).forEach(([x, y, doubt], at) => {
        const shade = pen.createLinearGradient(stops[at][0], stops[at][1], x, y);
        [stops[at][2], doubt].forEach((end, stop) => shade.addColorStop(stop, doubtColor(end ?? 1)));
        offbeatCanvas.polygon(pen, [stops[at], [x, y]]);
        Object.assign(pen, { strokeStyle: shade }).stroke();
      });
      pen.strokeStyle = doubtColor(uncertainty ?? 1);
      if (covariance) {
        const [xx, xy, yy] = covariance;
        const spread = Math.hypot((xx - yy) / 2, xy);
        const axes = [spread, -spread].map((s) => NINE_IN_TEN * scale * Math.sqrt(Math.max((xx + yy) / 2 + s, 0)));
        pen.beginPath();
        pen.ellipse(...spot, ...axes, -Math.atan2(2 * xy, xx - yy) / 2, 0, 7);
        Object.assign(pen, { lineWidth: 1, globalAlpha: 0.35 * opacity }).stroke();
      }
      pen.beginPath();
      pen.arc(...spot, 7.5, 0, 7);
      Object.assign(pen, { lineWidth: 3, globalAlpha: opacity }).stroke();
    }

    drawMiniMap(pen, now, width, height, colorOf) {
      const records = this.model.records.filter(({ place }) => place);
      if (!records.length) return;
      const whole = stream.viewOf(records.map(({ place }) => place), MINI.width, MINI.height);
      const box = [width - MINI.width - MINI.inset, height - MINI.height - MINI.inset, MINI.width, MINI.height];
      const small = ([x, y]) => [
        box[0] + box[2] / 2 + (x - whole.x) * whole.scale,
        box[1] + box[3] / 2 - (y - whole.y) * whole.scale,
      ];
      const { token } = offbeatCanvas;
      pen.save();
      pen.beginPath();
      pen.rect(...box);
      Object.assign(pen, { fillStyle: token("raised"), globalAlpha: 0.95 }).fill();
      pen.clip();
      for (const record of records) Object.assign(pen, { fillStyle: colorOf(record) }).fillRect(...small(record.place), 1, 1);
      const [x, y] = small([now.x + ASIDE / 2 / now.scale, now.y]);
      const [across, down] = [width, height].map((size) => (size * whole.scale) / now.scale);
      Object.assign(pen, { strokeStyle: token("ink"), lineWidth: 1 }).strokeRect(x - across / 2, y - down / 2, across, down);
      pen.restore();
    }

    nearest([x, y]) {
      const reach = ({ place }) => (place ? Math.hypot(...this.toScreen(place).map((v, axis) => v - [x, y][axis])) : 99);
      const near = this.view ? this.model.records.filter((record) => reach(record) < 9) : [];
      return near.sort((a, b) => reach(a) - reach(b))[0];
    }

    onHover(spot) {
      const record = this.nearest(spot);
      const percent = (share) => `${Math.round(100 * share)}%`;
      const state = () =>
        record.complete
          ? record.score !== null && `score ${record.score.toFixed(2)}`
          : `${percent(record.known)} known, uncertainty ${percent(record.uncertainty)}` +
            (record.u == null ? "" : ` (U ${percent(record.u)}, V ${percent(record.v)})`);
      this.canvas.title = record ? [record.id, record.group, state()].filter(Boolean).join(" · ") : "";
    }

    onClick(spot) {
      const record = this.nearest(spot);
      this.onSelect(record && ((other) => other === record));
    }

    onTrail(trail) {
      this.onSelect(({ place }) => place && offbeatCanvas.isInside(this.toScreen(place), trail));
    }

    onDrag([x0, y0], [x1, y1]) {
      const { x, y, scale } = this.view ?? {};
      if (scale) this.steer({ x: x - (x1 - x0) / scale, y: y + (y1 - y0) / scale, scale });
    }

    zoomAt(event) {
      event.preventDefault();
      if (!this.view) return;
      const { x, y, scale } = this.view;
      const next = scale * Math.exp(-event.deltaY / 400);
      const [across, down] = [event.offsetX - (this.canvas.clientWidth - ASIDE) / 2, event.offsetY - this.canvas.clientHeight / 2];
      this.steer({ x: x + across / scale - across / next, y: y - down / scale + down / next, scale: next });
      this.draw();
    }

    steer(view) {
      Object.assign(this, { view, steered: true, transition: null });
    }
  };
})();

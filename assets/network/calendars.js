// The large calendars of the chosen station and of the one it is compared with.
(() => {
  const network = (window.offbeatNetwork ??= {});
  const [LEFT, HEAD] = [28, 14];

  network.Calendars = class {
    constructor(canvas, model, { onPick }) {
      Object.assign(this, { canvas, model });
      canvas.onpointermove = (event) => network.tooltip.pattern(model, this.patternAt(event), event);
      canvas.onpointerleave = () => network.tooltip.hide();
      canvas.onclick = (event) => onPick(this.patternAt(event));
    }

    draw() {
      const { calendar, sized, token } = network.glyphs;
      const { pen, width, height } = sized(this.canvas);
      const { model } = this;
      this.pitch = Math.floor(height / model.shown.length);
      this.cell = Math.min((width - LEFT) / model.weeks, (this.pitch - HEAD) / 7, 22);
      if (!(this.cell > 0)) return;
      model.shown.forEach((station, row) => {
        const top = row * this.pitch + HEAD;
        calendar(pen, model, station, [LEFT, top], this.cell);
        Object.assign(pen, { fillStyle: token("muted"), font: `10px ${token("font")}` });
        ["Mon", "Wed", "Fri", "Sun"].forEach((name, at) => pen.fillText(name, 0, top + (2 * at + 0.5) * this.cell));
        if (row) return pen.fillText(this.agreement(), LEFT, top - HEAD / 2, width - LEFT);
        for (let day = 0; day < model.dayCount; day++) {
          const date = network.dateOf(model, day);
          const month = () => date.toLocaleDateString("en-US", { month: "short", timeZone: "UTC" });
          if (date.getUTCDate() === 1 || (!day && date.getUTCDate() < 8)) {
            pen.fillText(month(), LEFT + model.cellOf(day)[0] * this.cell, top - HEAD / 2);
          }
        }
      });
    }

    agreement() {
      const { model } = this;
      const [first, second] = model.shown.map((station) =>
        model.patternsOf(station).filter((pattern) => model.inSpan(pattern)),
      );
      const clusterOn = new Map(first.map((pattern) => [model.day[pattern], model.cluster[pattern]]));
      const shared = second.filter((pattern) => clusterOn.has(model.day[pattern]));
      const same = shared.filter((pattern) => clusterOn.get(model.day[pattern]) === model.cluster[pattern]);
      const text = `${model.stations[model.shown[1]]}: in the same cluster on ${same.length} of ${shared.length} days`;
      this.canvas.ariaDescription = text;
      return text;
    }

    patternAt({ offsetX, offsetY }) {
      const station = this.model.shown[Math.floor(offsetY / this.pitch)];
      const [week, weekday] = [offsetX - LEFT, (offsetY % this.pitch) - HEAD].map((v) => Math.floor(v / this.cell));
      return station === undefined ? undefined : this.model.patternAt(station, week, weekday);
    }
  };
})();

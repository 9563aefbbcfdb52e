// The records' own values: parallel coordinates, and a scatterplot matrix of chosen features.
(() => {
  const stream = (window.offbeatStream ??= {});
  const [TOP, BOTTOM] = [16, 56];
  const MOST_LINES = 400;
  const LABEL = 16;

  function wrapped(pen, text, width) {
    const lines = [];
    for (const word of text.split(/(?<=[ _./])/)) {
      const fits = lines.length && pen.measureText((lines.at(-1) + word).trim()).width <= width;
      if (fits || lines.length === 3) lines[lines.length - 1] += word;
      else lines.push(word);
    }
    return lines.map((line) => stream.fitted(pen, line.trim(), width));
  }

  stream.Parallel = class extends stream.Sketchpad {
    scaled = true;
    inMatrix = [];

    draw() {
      const { sized, token } = offbeatCanvas;
      const { pen, width, height } = sized(this.canvas);
      const { model } = this;
      if (!model.columns.length) return;
      const own = model.columns.map((_, column) => model.rangeOf(column));
      const ranges = this.scaled ? own : own.map(() => [Math.min(...own.flat()), Math.max(...own.flat())]);
      this.pitch = width / model.columns.length;
      this.floor = height - BOTTOM;
      this.heightOf = (value, column) => {
        const [low, high] = ranges[column];
        return this.floor - ((value - low) / (high - low)) * (this.floor - TOP);
      };
      // Every line would be a solid block, and slow, so the older ones show only when selected.
      const lines = model.records.filter(({ key }, at) => at >= model.records.length - MOST_LINES || model.selected.has(key));
      const colorOf = model.painter();
      const faint = Math.min(0.8, 4 / Math.sqrt(model.selected.size || lines.length));
      const weight = (record) => (model.isActive(record) ? (record.alarm || !record.complete ? 0.9 : faint) : 0.03);
      for (const record of lines.sort((a, b) => weight(a) - weight(b))) {
        pen.beginPath();
        record.values.forEach((value, column) => {
          const spot = [(column + 0.5) * this.pitch, this.heightOf(value, column)];
          if (value === null) return;
          if ((record.values[column - 1] ?? null) === null) pen.moveTo(spot[0] - 2, spot[1]);
          pen.lineTo(...spot);
        });
        Object.assign(pen, { strokeStyle: colorOf(record), globalAlpha: weight(record), lineWidth: 1 }).stroke();
      }
      Object.assign(pen, { globalAlpha: 1, textAlign: "center" });
      model.columns.forEach((name, column) => {
        const [x, chosen] = [(column + 0.5) * this.pitch, this.inMatrix.includes(name)];
        Object.assign(pen, { fillStyle: token("muted"), font: `11px ${token("font")}` }).fillRect(x, TOP, 1, this.floor - TOP);
        pen.fillText(stream.number(ranges[column][1]), x, TOP / 2);
        pen.fillText(stream.number(ranges[column][0]), x, this.floor + 9);
        Object.assign(pen, { fillStyle: token(chosen ? "accent" : "ink"), font: `${chosen ? "bold " : ""}11px ${token("font")}` });
        wrapped(pen, name, this.pitch - 4).forEach((line, at) => pen.fillText(line, x, this.floor + 24 + 12 * at));
      });
      this.drawTrail(pen);
    }

    // A record's line at some x, or null where it has none.
    lineAt({ values }, x) {
      const along = Math.min(Math.max(x / this.pitch - 0.5, 0), values.length - 1);
      const [left, right] = [Math.floor(along), Math.ceil(along)];
      if (values[left] === null || values[right] === null) return null;
      const [from, to] = [left, right].map((column) => this.heightOf(values[column], column));
      return from + (to - from) * (along - left);
    }

    // The trail selects every line that it crosses.
    onTrail(trail) {
      this.onSelect((record) => {
        const sides = trail.flatMap(([x, y]) => (this.lineAt(record, x) === null ? [] : [y > this.lineAt(record, x)]));
        return sides.includes(true) && sides.includes(false);
      });
    }

    onHover([x, y]) {
      const name = y > this.floor && this.model.columns[Math.floor(x / this.pitch)];
      this.canvas.title = name ? `${name}: click to show or hide it under Pairs` : "";
    }

    onClick([x, y]) {
      if (y > this.floor) this.onName(this.model.columns[Math.floor(x / this.pitch)]);
      else this.onSelect(null);
    }
  };

  function correlation(pairs) {
    const mean = (of) => pairs.reduce((sum, pair) => sum + of(pair), 0) / pairs.length;
    const [x0, y0] = [mean(([x]) => x), mean(([, y]) => y)];
    const spreads = Math.sqrt(mean(([x]) => (x - x0) ** 2) * mean(([, y]) => (y - y0) ** 2));
    return spreads > 0 ? mean(([x, y]) => (x - x0) * (y - y0)) / spreads : 0;
  }

  stream.Matrix = class extends stream.Sketchpad {
    names = [];
    cells = [];

    // Each pair is drawn once, below the diagonal.
    draw() {
      const { sized, token } = offbeatCanvas;
      const { pen, width, height } = sized(this.canvas);
      const { model } = this;
      const columns = this.names.map((name) => model.columns.indexOf(name));
      const [across, down] = [width, height].map((size) => (size - LABEL) / (columns.length - 1));
      const ranges = columns.map((column) => model.rangeOf(column));
      const colorOf = model.painter();
      const dot = model.records.length > 300 ? 2 : 3.5;
      this.cells = [];
      for (let row = 1; row < columns.length; row++) {
        for (let side = 0; side < row; side++) {
          const box = [LABEL + side * across, (row - 1) * down, across - 3, down - 3];
          const share = (value, at) => 0.04 + (0.92 * (value - ranges[at][0])) / (ranges[at][1] - ranges[at][0]);
          const pairOf = ({ values }) => [values[columns[side]], values[columns[row]]];
          const place = ([x, y]) => [box[0] + share(x, side) * box[2], box[1] + (1 - share(y, row)) * box[3]];
          const known = model.records.filter((record) => !pairOf(record).includes(null));
          const r = correlation(known.map(pairOf));
          const tint = { fillStyle: r < 0 ? "#de77ae" : "#7fbc41", globalAlpha: 0.45 * Math.abs(r) };
          Object.assign(pen, tint).fillRect(...box);
          Object.assign(pen, { strokeStyle: token("line"), globalAlpha: 1, lineWidth: 1 }).strokeRect(...box);
          for (const record of known) {
            Object.assign(pen, { fillStyle: colorOf(record), globalAlpha: model.isActive(record) ? 0.6 : 0.05 });
            pen.fillRect(...place(pairOf(record)).map((value) => value - dot / 2), dot, dot);
          }
          Object.assign(pen, { fillStyle: token("ink"), globalAlpha: 1, textAlign: "left" });
          pen.fillText(`r ${r.toFixed(2)}`, box[0] + 3, box[1] + 8);
          this.cells.push({ box, r, spotOf: (record) => (pairOf(record).includes(null) ? null : place(pairOf(record))) });
        }
        Object.assign(pen, { fillStyle: token("muted"), textAlign: "center" });
        pen.fillText(stream.fitted(pen, this.names[row - 1], across - 4), LABEL + (row - 0.5) * across, height - 7);
        pen.rotate(-Math.PI / 2);
        pen.fillText(stream.fitted(pen, this.names[row], down - 4), -(row - 0.5) * down, 7);
        pen.rotate(Math.PI / 2);
      }
      if (columns.length < 2) {
        Object.assign(pen, { fillStyle: token("muted") }).fillText("Click two feature names under Values.", 4, 12);
      }
      this.drawTrail(pen);
    }

    onTrail(trail) {
      const [x, y] = trail[0];
      const cell = this.cells.find(({ box }) => x >= box[0] && x <= box[0] + box[2] && y >= box[1] && y <= box[1] + box[3]);
      this.onSelect(cell && ((record) => cell.spotOf(record) && offbeatCanvas.isInside(cell.spotOf(record), trail)));
    }

    onClick() {
      this.onSelect(null);
    }
  };
})();

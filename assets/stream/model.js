// The records that the Stream page shows, and which of them are selected.
(() => {
  const stream = (window.offbeatStream ??= {});
  const MOST_GROUPS = 7;
  const NEWEST = 10;

  stream.Model = class {
    byKey = new Map();
    records = []; // In the order of their keys, which is the order of their positions too.
    columns = [];
    groups = [];
    alarms = [];
    selected = new Set();
    status = null;

    // Returns what came and went, for the transitions.
    apply(changes) {
      const gone = changes.reset ? this.records : this.records.filter(({ key }) => key < changes.first_key);
      for (const { key } of gone) {
        this.byKey.delete(key);
        this.selected.delete(key);
      }
      if (changes.reset) this.groups = [];
      for (const record of this.records) record.from = record.place;
      for (const fresh of changes.records) {
        this.byKey.set(fresh.key, Object.assign(this.byKey.get(fresh.key) ?? {}, fresh));
        const group = fresh.group ?? "";
        if (!this.groups.includes(group) && this.groups.length < MOST_GROUPS) this.groups.push(group);
      }
      this.groups.sort();
      this.records = [...this.byKey.values()].sort((a, b) => a.key - b.key);
      if (changes.positions !== null) this.place(changes.positions);
      for (const part of ["columns", "alarms", "status"]) this[part] = changes[part] ?? this[part];
      const changed = changes.reset || changes.positions !== null || changes.records.length + gone.length > 0;
      return { gone, changed, reset: changes.reset, arrived: changes.records.length };
    }

    place(packed) {
      const xy = new Float32Array(Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0)).buffer);
      this.records.forEach((record, at) => {
        record.place = Number.isFinite(xy[2 * at]) ? [xy[2 * at], xy[2 * at + 1]] : null;
      });
    }

    select(wanted) {
      this.selected = new Set(wanted ? this.records.filter(wanted).map(({ key }) => key) : []);
    }

    isActive({ key }) {
      return !this.selected.size || this.selected.has(key);
    }

    rows() {
      return this.records.map(({ id, group, place, score, alarm, values }) => ({
        id,
        group,
        "map x": place?.[0],
        "map y": place?.[1],
        "alarm score": score,
        "in alarm": alarm,
        ...Object.fromEntries(this.columns.map((name, at) => [name, values[at]])),
      }));
    }

    newest() {
      return this.records.filter(({ complete }, at) => !complete || at >= this.records.length - NEWEST);
    }

    // A function from a record to its color. Groups past the palette share its last color.
    painter() {
      const { token } = offbeatCanvas;
      const [palette, alert] = [token("groups").split(" "), token("alert")];
      return ({ group, alarm }) => (alarm ? alert : palette.at(this.groups.indexOf(group ?? "")));
    }

    // The least and the greatest known value of a column.
    rangeOf(column) {
      const known = this.records.map(({ values }) => values[column]).filter((value) => value !== null);
      const [low, high] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 0];
      return low < high ? [low, high] : [low - 1, high + 1];
    }
  };

  stream.number = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });

  // Text cut to a width.
  stream.fitted = (pen, text, width) => {
    let length = text.length;
    while (length > 1 && pen.measureText(text.slice(0, length)).width > width - 8 * (length < text.length)) length--;
    return length < text.length ? `${text.slice(0, length)}…` : text;
  };

  // A canvas on which dragging draws a trail. A view gives `draw`, `onTrail` and `onClick`.
  stream.Sketchpad = class {
    constructor(canvas, model, onSelect) {
      Object.assign(this, { canvas, model, onSelect, trail: null });
      const at = ({ offsetX, offsetY }) => [offsetX, offsetY];
      canvas.onpointerdown = (event) => {
        canvas.setPointerCapture(event.pointerId);
        Object.assign(this, { trail: [at(event)], shifted: event.shiftKey });
      };
      canvas.onpointermove = (event) => {
        if (!this.trail) return this.onHover?.(at(event));
        this.trail.push(at(event));
        if (this.shifted) this.onDrag?.(...this.trail.slice(-2));
        this.draw();
      };
      canvas.onpointerup = () => {
        const { trail } = this;
        if (!trail) return;
        this.trail = null;
        const moved = trail.some(([x, y]) => Math.hypot(x - trail[0][0], y - trail[0][1]) > 4);
        if (!moved) this.onClick(trail[0]);
        else if (!this.shifted) this.onTrail(trail);
      };
    }

    drawTrail(pen) {
      if (!this.trail || this.shifted) return;
      pen.beginPath();
      this.trail.forEach(([x, y]) => pen.lineTo(x, y));
      Object.assign(pen, { strokeStyle: offbeatCanvas.token("ink"), lineWidth: 1.5, globalAlpha: 1 }).stroke();
    }
  };
})();

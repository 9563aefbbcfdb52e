// The network view's levels of detail: labelled boxes from afar, calendars from close up.
(() => {
  const network = (window.offbeatNetwork ??= {});
  const DETAIL_ZOOM = 1.7;
  const BOX = { width: 76, height: 54, font: 26, leastFont: 14 };
  // A station's picture, in its own pixels.
  const [SIDE, INSET, CALENDAR_TOP] = [400, 14, 56];
  const FINGERPRINT = [INSET, 150, SIDE - 2 * INSET, SIDE - 150 - INSET];

  // Dash does not offer the Cytoscape instance, so this reaches for it. Nothing else may.
  network.cytoscapeIn = (id) => document.getElementById(id)?._cyreg?.cy;

  // The line breaks that allow the largest type within a box. A repeated part is said once.
  function fitted(name, pen) {
    const words = [...new Set(name.split(" - "))].join(" ").split(/(?<=[\s_.:/-])/);
    const tries = [1, 2, 3, 4].map((most) => wrapped(words, most, pen));
    const best = tries.reduce((best, one) => (one["font-size"] > best["font-size"] ? one : best));
    if (words.length > 1 || best["font-size"] >= BOX.leastFont) return best;
    const middle = Math.floor(name.length / 2);
    return wrapped([`${name.slice(0, middle)}-`, name.slice(middle)], 2, pen, 0);
  }

  function wrapped(words, most, pen, room = words.join("").length / most + 1) {
    const lines = [""];
    for (const word of words) {
      const full = lines.at(-1) && (lines.at(-1) + word.trim()).length > room;
      if (full && lines.length < most) lines.push(word);
      else lines[lines.length - 1] += word;
    }
    const widest = Math.max(...lines.map((line) => pen.measureText(line.trim()).width)) / 100;
    const size = Math.min(BOX.font, BOX.width / widest, BOX.height / lines.length);
    return { label: lines.map((line) => line.trim()).join("\n"), "font-size": size };
  }

  function picture(width, height, paint) {
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    paint(canvas.getContext("2d"));
    return canvas.toDataURL();
  }

  network.Topology = class {
    constructor(cy, model, { onStation, onPick }) {
      Object.assign(this, { cy, model, stations: cy.nodes(".station") });
      this.cell = Math.min(Math.floor((SIDE - 2 * INSET) / model.weeks), 12);
      this.left = (SIDE - this.cell * model.weeks) / 2;
      const ruler = document.createElement("canvas").getContext("2d");
      ruler.font = `100px ${this.stations[0].style("font-family")}`;
      const labels = this.stations.map((node) => fitted(model.stations[node.data("station")], ruler));
      // Names in very different sizes would read as a ranking.
      const largest = 1.1 * labels.map((one) => one["font-size"]).sort((a, b) => a - b)[labels.length >> 1];
      this.stations.forEach((node, at) => void node.style({ ...labels[at], "font-size": Math.min(labels[at]["font-size"], largest) }));
      cy.on("viewport", () => {
        clearTimeout(this.resting);
        this.resting = setTimeout(() => cy.destroyed() || this.showDetail(), 60);
      });
      cy.on("mousemove", ".station", (event) => this.hover(event));
      cy.on("mouseout viewport destroy", () => network.tooltip.hide());
      cy.on("tap", ".station", (event) => {
        const { pattern } = this.under(event);
        if (pattern !== undefined) onPick(pattern);
        else if (!event.target.hasClass("silent")) onStation(event.target.data("station"), event.originalEvent.shiftKey);
      });
    }

    draw() {
      const { model } = this;
      const color = network.glyphs.token("accent");
      this.bar = picture(1, 1, (pen) => Object.assign(pen, { fillStyle: color }).fillRect(0, 0, 1, 1));
      this.cy.batch(() =>
        this.stations.forEach((node) => {
          const station = node.data("station");
          node.data({ share: model.shareOf(station), drawnAs: null });
          node.toggleClass("chosen", model.shown.includes(station));
        }),
      );
      this.showDetail();
    }

    // Pictures are made only for the stations in view.
    showDetail() {
      const { cy } = this;
      const view = cy.extent();
      const inView = ({ x, y }) => x > view.x1 - 50 && x < view.x2 + 50 && y > view.y1 - 50 && y < view.y2 + 50;
      cy.batch(() =>
        this.stations.forEach((node) => {
          const detailed = cy.zoom() >= DETAIL_ZOOM && inView(node.position()) && !node.hasClass("silent");
          const drawnAs = detailed ? "calendar" : "box";
          if (node.data("drawnAs") === drawnAs) return;
          node.data({ drawnAs }).toggleClass("detailed", detailed);
          const share = node.data("share");
          const bar = share ? this.bar : "none";
          node.style({
            "background-image": detailed ? this.pictureOf(node.data("station"), share) : bar,
            "background-width": `${detailed ? 100 : Math.max(100 * share, 8)}%`,
            "background-height": detailed ? "100%" : "20%",
            "background-position-x": 0,
            "background-position-y": "100%",
            "text-margin-y": share ? -5 : 0,
          });
        }),
      );
    }

    pictureOf(station, share) {
      const { calendar, fingerprint, token } = network.glyphs;
      return picture(SIDE, SIDE, (pen) => {
        Object.assign(pen, { font: `600 26px ${token("font")}`, fillStyle: token("ink"), textAlign: "center" });
        pen.fillText(this.model.stations[station], SIDE / 2, 38, SIDE - 2 * INSET);
        calendar(pen, this.model, station, [this.left, CALENDAR_TOP], this.cell);
        fingerprint(pen, this.model, station, FINGERPRINT);
        Object.assign(pen, { fillStyle: token("accent") }).fillRect(0, SIDE - 10, SIDE * share, 10);
      });
    }

    // The day or the cluster under the pointer, in a station that shows them.
    under({ target, position }) {
      if (!target.hasClass("detailed")) return {};
      const { fitting, isInside } = network.glyphs;
      const [x, y] = ["x", "y"].map((axis) => ((position[axis] - target.position(axis)) / target.width() + 0.5) * SIDE);
      const [week, weekday] = [x - this.left, y - CALENDAR_TOP].map((value) => Math.floor(value / this.cell));
      const place = fitting(this.model.bounds, FINGERPRINT);
      const covers = ({ hull }) => y > FINGERPRINT[1] && isInside([x, y], hull.map((corner) => place(...corner)));
      const pattern = this.model.patternAt(target.data("station"), week, weekday);
      return { pattern, cluster: this.model.clusters.findIndex(covers) };
    }

    hover(event) {
      const { model } = this;
      const { pattern, cluster } = this.under(event);
      if (pattern !== undefined) return network.tooltip.pattern(model, pattern, event.originalEvent);
      const station = event.target.data("station");
      const days = model.patternsOf(station).filter((one) => model.cluster[one] === cluster).length;
      let detail = model.selected ? `: ${Math.round(100 * event.target.data("share"))}% selected` : "";
      if (cluster >= 0) detail = `: ${days} days in cluster ${cluster + 1}`;
      if (event.target.hasClass("silent")) detail = ": no readings";
      network.tooltip.text(model.stations[station] + detail, event.originalEvent);
    }
  };
})();

// Ties the Network page's views to one model, and to Dash's controls.
(() => {
  const network = (window.offbeatNetwork ??= {});
  const find = (selector) => document.querySelector(`.network ${selector}`);
  const setControl = (id, props) => dash_clientside.set_props(id, props);

  const PICK_IN_URL = { type: "url-settings", name: "network-pick" };

  class Page {
    constructor(scene) {
      const model = (this.model = new network.Model(scene));
      this.actions = {
        onLasso: (corners) => this.selectNamed(`lasso_${corners.flat().join("_")}`),
        onStation: (station, compare) => this.choose(model.stations[station], compare),
        onPick: (pattern) => this.pick(pattern),
      };
      this.similarity = new network.Similarity(find(".similarity canvas"), model, this.actions);
      this.calendars = new network.Calendars(find(".calendars > canvas"), model, this.actions);
      this.similarity.canvas.offbeatRows = () => model.rows(() => true);
      this.calendars.canvas.offbeatRows = () => model.rows((pattern) => model.shown.includes(model.station[pattern]));
      find(".graph").offbeatRows = () => this.topologyRows();
      this.resizing = new ResizeObserver(() => this.resize());
      for (const part of [".similarity", ".canvas.calendars", ".graph"]) this.resizing.observe(find(part));
    }

    // Cytoscape is loaded and mounted some time after its id is known.
    attach(drawingId) {
      this.drawingId = drawingId;
      const look = () => {
        if (this.drawingId !== drawingId || !this.similarity.canvas.isConnected) return;
        const cy = network.cytoscapeIn(drawingId);
        if (!cy?.nodes(".station").length) return requestAnimationFrame(look);
        this.topology = new network.Topology(cy, this.model, this.actions);
        this.fit();
        this.topology.draw();
      };
      look();
    }

    get cy() {
      return this.topology?.cy.destroyed() === false ? this.topology.cy : null;
    }

    topologyRows() {
      const { cy, model } = this;
      return (cy?.nodes(".station") ?? []).map((node) => ({
        station: model.stations[node.data("station")],
        ...node.position(),
        selected_share: model.shareOf(node.data("station")),
      }));
    }

    fit() {
      this.cy?.resize().fit(undefined, 6);
    }

    resize() {
      if (!this.similarity.canvas.isConnected) return this.resizing.disconnect();
      this.similarity.drawSoon();
      this.calendars.draw();
      this.cy?.resize();
    }

    select(wanted) {
      this.model.select(wanted);
      this.draw();
    }

    // A selection by its name in the URL. Its days follow the user to other pages.
    selectNamed(pick, days = null) {
      const { model } = this;
      this.select(pick ? model.named(pick) : days && model.onDays(days));
      setControl(PICK_IN_URL, { data: { pick, days: days ?? (model.selected ? this.activeDays() : null) } });
    }

    follow(station) {
      this.model.followed = station;
      setControl(PICK_IN_URL, { data: { pick: null, days: null } });
      this.select((pattern) => this.model.station[pattern] === station);
    }

    choose(name, compare) {
      if (!compare) this.follow(this.model.stations.indexOf(name));
      setControl(compare ? "network-compare" : "network-station", { value: name });
      setControl("network-panel", { value: "calendars" });
    }

    pick(pattern) {
      if (pattern === undefined) return;
      const { model } = this;
      const station = model.stations[model.station[pattern]];
      if (!model.shown.includes(model.station[pattern])) this.choose(station, false);
      setControl("network-panel", { value: "calendars" });
      setControl("network-picked-day", { data: { station, date: network.isoDate(model, model.day[pattern]) } });
    }

    draw() {
      const { model } = this;
      this.similarity.draw();
      this.calendars.draw();
      if (this.cy) this.topology.draw();
      const active = model.station.filter((_, pattern) => model.isActive(pattern));
      const stations = new Set(active).size;
      const counted = `${active.length.toLocaleString("en-US")} days at ${stations} station${stations === 1 ? "" : "s"}`;
      find(".selection-count").textContent = model.selected ? `Selected: ${counted}` : counted;
    }

    activeDays() {
      const { model } = this;
      const days = new Set(model.day.filter((_, pattern) => model.isActive(pattern)));
      const runs = [];
      for (const day of [...days].sort((a, b) => a - b)) {
        if (days.has(day - 1)) runs.at(-1)[1] = day;
        else runs.push([day]);
      }
      return runs.map((run) => run.map((day) => network.isoDate(model, day)).join("..")).join() || null;
    }

    openRadii() {
      const url = new URL("radii", location);
      url.searchParams.set("data", new URL(location).searchParams.get("data"));
      url.searchParams.set("days", this.activeDays() ?? "");
      dash_clientside.offbeat.go(url.href);
    }

    drawLegend() {
      const { model } = this;
      const buttons = model.clusters.map(({ size }, cluster) => {
        const title = `Cluster ${cluster + 1}: ${size.toLocaleString("en-US")} days`;
        const button = Object.assign(document.createElement("button"), { title });
        const { pen } = network.glyphs.sized(button.appendChild(document.createElement("canvas")), 54, 38);
        network.glyphs.clusterGlyph(pen, model, cluster, [2, 2, 50, 34]);
        button.onclick = () => this.selectNamed(`cluster_${cluster + 1}`);
        return button;
      });
      find(".legend").replaceChildren(...buttons);
    }
  }

  function showNetwork(scene, drawingId, station, compare, span) {
    if (!find(".similarity")) return dash_clientside.no_update;
    const fresh = network.page?.model.scene !== scene || !network.page.similarity.canvas.isConnected;
    if (fresh) {
      network.page?.resizing.disconnect();
      network.page = new Page(scene);
    }
    const { page } = network;
    const { model } = page;
    const before = model.shown[0];
    model.span = span.toSorted((a, b) => a - b);
    model.shown = [station, compare].filter(Boolean).map((name) => model.stations.indexOf(name));
    // The station that the page opens on by itself is not yet the user's choice.
    const query = new URL(location).searchParams;
    const chosen = fresh ? query.get("sensor") === station : before !== model.shown[0];
    if (drawingId && drawingId !== page.drawingId) page.attach(drawingId);
    if (fresh && (query.has("pick") || query.has("days"))) {
      if (chosen) model.followed = model.shown[0];
      page.selectNamed(query.get("pick"), query.get("days"));
    } else if (chosen) page.follow(model.shown[0]);
    else page.draw();
    page.drawLegend();
    return { ...(model.followed < 0 ? {} : { sensor: station }), compare: compare ?? null };
  }

  addEventListener("click", ({ target }) => {
    const { select, station } = target.closest?.(".network [data-select], .network [data-station]")?.dataset ?? {};
    const { page } = network;
    if (station) page.choose(station, false);
    if (select === "radii") page.openRadii();
    if (select === "view") page.fit();
    if (select === "backflow") page.selectNamed("backflow");
    if (select === "nothing") {
      page.model.followed = -1;
      page.selectNamed(null);
      setControl({ ...PICK_IN_URL, name: "network-stations" }, { data: { sensor: null } });
    }
  });

  window.dash_clientside ??= {};
  window.dash_clientside.offbeat = {
    ...window.dash_clientside.offbeat,
    showNetwork,
    networkDates: (span, scene) => ({
      from: network.isoDate(scene, Math.min(...span)),
      to: network.isoDate(scene, Math.max(...span)),
    }),
  };
})();

// Polls a stream, and ties the Stream page's views to its records.
(() => {
  const stream = (window.offbeatStream ??= {});
  const find = (selector) => document.querySelector(`.stream ${selector}`);
  const GIVE_UP_MS = 20_000;
  const UNREACHABLE_MS = 8_000;
  const [FIRST_IN_MATRIX, MOST_IN_MATRIX] = [4, 6];

  class Page {
    model = new stream.Model();
    cursor = "";
    asking = false;
    failures = 0;
    refusal = "";

    constructor(address) {
      Object.assign(this, { address, heardAt: performance.now() });
      const select = (wanted) => this.select(wanted);
      this.projection = new stream.Projection(find(".projection canvas"), this.model, select);
      this.parallel = new stream.Parallel(find(".parallel canvas"), this.model, select);
      this.matrix = new stream.Matrix(find(".matrix canvas"), this.model, select);
      this.parallel.onName = (name) => {
        const { names } = this.matrix;
        this.paired = true;
        this.pair(names.includes(name) ? names.filter((other) => other !== name) : [...names, name].slice(-MOST_IN_MATRIX));
        this.draw();
      };
      for (const { canvas } of [this.projection, this.parallel, this.matrix]) canvas.offbeatRows = () => this.model.rows();
      const resizing = new ResizeObserver(() => (this.isShown ? this.draw() : resizing.disconnect()));
      resizing.observe(find(".projection"));
    }

    get isShown() {
      return this.projection.canvas.isConnected;
    }

    // A tick that finds a question still open asks nothing, so a slow reply is never lost.
    async tick() {
      this.warn();
      if (this.asking) return;
      Object.assign(this, { asking: true, askedAt: performance.now() });
      let changes = null;
      try {
        const query = new URLSearchParams({ since: this.cursor });
        const reply = await fetch(`${this.address}?${query}`, { signal: AbortSignal.timeout(GIVE_UP_MS) });
        const content = await reply.json();
        Object.assign(this, { failures: 0, heardAt: performance.now(), refusal: reply.ok ? "" : content.error });
        changes = reply.ok && content;
      } catch {
        this.failures++;
      }
      this.asking = false;
      if (changes && this.isShown) this.take(changes);
      this.warn();
    }

    take(changes) {
      const { model } = this;
      this.cursor = changes.cursor;
      const change = model.apply(changes);
      if (changes.reset) {
        const kept = this.matrix.names.filter((name) => model.columns.includes(name));
        const moving = model.columns.filter((_, at) => new Set(model.records.map(({ values }) => values[at])).size > 2);
        this.pair(this.paired && kept.length > 1 ? kept : [...new Set([...moving, ...model.columns])].slice(0, FIRST_IN_MATRIX));
      }
      if (change.changed) {
        this.projection.update(change);
        this.drawValues();
      }
      // A list that is replaced under the pointer would swallow the click.
      this.alarmsDue ||= changes.alarms !== null || changes.reset;
      if (this.alarmsDue && !find(".alarms ul:active")) {
        const focused = [...find(".alarms ul").querySelectorAll("button")].indexOf(document.activeElement);
        find(".alarms ul").replaceChildren(...stream.words.alarms(model));
        find(".alarms ul").querySelectorAll("button")[focused]?.focus();
        this.alarmsDue = false;
      }
      find("h1").replaceChildren(...stream.words.headline(model));
      const pause = document.getElementById("stream-pause");
      if (pause) pause.textContent = model.status.state === "paused" ? "Resume" : "Pause";
      const age = model.status.age_seconds;
      document.documentElement.dataset.newest = age === null ? "" : Date.now() - 1000 * age;
    }

    warn() {
      if (!this.isShown) return;
      const silent = this.failures > 1 || (this.asking && performance.now() - this.askedAt > UNREACHABLE_MS);
      const text = stream.words.warning(this.model, silent ? (performance.now() - this.heardAt) / 1000 : 0, this.refusal);
      if (find(".warning").textContent !== text) find(".warning").textContent = text;
    }

    pair(names) {
      this.matrix.names = this.parallel.inMatrix = names;
    }

    select(wanted) {
      this.model.select(wanted);
      if (["selected", "both"].includes(this.projection.tracking)) this.projection.track(this.projection.tracking);
      this.draw();
    }

    draw() {
      this.projection.draw();
      this.drawValues();
    }

    drawValues() {
      if (!this.model.status) return;
      this.parallel.draw();
      this.matrix.draw();
      find(".keys").replaceChildren(...stream.words.legend(this.model));
      Object.assign(find(".counts"), { textContent: stream.words.counts(this.model), title: this.model.status.last_refusal });
    }
  }

  function pageFor(address) {
    if (!find(".projection")) return null;
    if (!stream.page?.isShown) stream.page = new Page(address);
    return stream.page;
  }

  window.dash_clientside ??= {};
  window.dash_clientside.offbeat = {
    ...window.dash_clientside.offbeat,
    pollStream: (_tick, address) => void pageFor(address)?.tick(),
    showStream(tracking, scale, _theme, address) {
      const page = pageFor(address);
      if (!page) return dash_clientside.no_update;
      page.parallel.scaled = scale === "scaled";
      page.projection.track(tracking);
      page.draw();
      page.tick();
      return { track: tracking === "all" ? null : tracking, values: scale === "scaled" ? null : scale };
    },
  };
})();

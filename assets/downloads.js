// Saves the charts of a card as one image, or their data as CSV.
(() => {
  const SCALE = 2;
  const isShown = (element) => element.checkVisibility() && element.clientWidth > 0;
  const plotsIn = (card) => [...card.querySelectorAll(".js-plotly-plot")].filter(isShown);
  const canvasesIn = (card) => [...card.querySelectorAll("canvas")].filter((one) => isShown(one) && !one.closest(".js-plotly-plot"));
  const captionOf = (plot) => plot.closest("figure, .sensor")?.querySelector("figcaption, h3");
  // Plotly's labels are a small HTML. A parsed document runs nothing and loads nothing.
  const plain = (label) =>
    typeof label === "string" && /[<&]/.test(label)
      ? new DOMParser().parseFromString(label.replaceAll("<br>", "; "), "text/html").body.textContent
      : label;

  async function picture(card) {
    const drawn = await Promise.all(
      plotsIn(card).map(async (plot) => {
        const size = { width: plot.clientWidth, height: plot.clientHeight, scale: SCALE };
        const image = Object.assign(new Image(), { src: await Plotly.toImage(plot, { format: "png", ...size }) });
        await image.decode();
        return [image, plot.getBoundingClientRect()];
      }),
    );
    drawn.push(...canvasesIn(card).map((canvas) => [canvas, canvas.getBoundingClientRect()]));
    const labels = [card.querySelector("h2, h3"), card.querySelector(".finding-body p"), ...plotsIn(card).map(captionOf)].filter(Boolean);
    const whole = card.getBoundingClientRect();
    const height = Math.max(whole.height, ...drawn.map(([, box]) => box.bottom - whole.top));
    const sheet = Object.assign(document.createElement("canvas"), { width: whole.width * SCALE, height: height * SCALE });
    const pen = sheet.getContext("2d");
    const { token } = offbeatCanvas;
    Object.assign(pen, { fillStyle: token("surface") }).fillRect(0, 0, sheet.width, sheet.height);
    pen.setTransform(SCALE, 0, 0, SCALE, -SCALE * whole.x, -SCALE * whole.y);
    for (const [image, box] of drawn) pen.drawImage(image, box.x, box.y, box.width, box.height);
    Object.assign(pen, { fillStyle: token("ink"), font: `600 13px ${token("font")}`, textBaseline: "top" });
    for (const label of labels) {
      const box = label.getBoundingClientRect();
      const lines = [""];
      for (const word of label.textContent.split(/(?<= )/)) {
        if (label.matches("p") && pen.measureText(lines.at(-1) + word).width > box.width) lines.push("");
        lines[lines.length - 1] += word;
      }
      lines.forEach((line, at) => pen.fillText(line, box.x, box.y + 18 * at, box.width + 8));
    }
    return new Promise((done) => sheet.toBlob(done));
  }

  // One row for each point or cell, unless the figure brings a table; see `components/charts.py`.
  function plotRows(plot) {
    const { table, seconds_from: start, unit } = plot.layout.meta ?? {};
    if (table) return Object.values(table)[0].map((_, at) => Object.fromEntries(Object.keys(table).map((name) => [name, table[name][at]])));
    const at = (values, ...place) => (typeof values === "object" ? place.reduce((inner, index) => inner?.[index], values) : values);
    const titleOf = (axis) => plain(plot.layout[axis]?.title?.text);
    const placed = (x) => {
      if (start === undefined) return { [titleOf("xaxis") || "x"]: x };
      return start ? { time: new Date(Date.parse(`${start}Z`) + 1_000 * x).toISOString().slice(0, 19) } : { hours: x / 3_600 };
    };
    return plot._fullData.filter(({ meta }) => meta !== "drawn only").flatMap((trace) => {
      const shared = { chart: captionOf(plot)?.textContent, series: /^trace \d+$/.test(trace.name) ? null : plain(trace.name) };
      const point = (x, y, ...place) => ({
        ...shared,
        label: plain(at(trace.hovertext, ...place) || at(trace.text, ...place) || null),
        ...placed(x),
        [titleOf("yaxis") || "y"]: plain(y),
        unit: unit || null,
      });
      if (trace.z) {
        const along = (name, index) => {
          const axis = plot._fullLayout[`${name}axis`];
          return trace[name]?.[index] ?? axis.c2d(axis.d2c(trace[`${name}0`]) + index * trace[`d${name}`]);
        };
        return Array.from(trace.z).flatMap((cells, row) =>
          Array.from(cells, (value, column) => ({ ...point(along("x", column), along("y", row), row, column), value })),
        );
      }
      const isGap = (value) => value == null || Number.isNaN(value);
      return Array.from(trace.y ?? []).flatMap((y, index) => (isGap(y) ? [] : point(trace.x?.[index] ?? index, y, index)));
    });
  }

  // A view that draws itself offers its data as `offbeatRows` on its element.
  function rowsOf(card) {
    const own = [...card.querySelectorAll("canvas, .graph")].filter(isShown).flatMap((view) => view.offbeatRows?.() ?? []);
    const graph = offbeatNetwork.cytoscapeIn(card.querySelector(".canvas > [id]")?.id)?.elements(".vertex, edge") ?? [];
    const drawn = graph.map((one) => {
      const { id, source, target, mode } = one.data();
      return one.isEdge() ? { source, target } : { vertex: id, mode: mode + 1, rare: one.hasClass("rare"), ...one.position() };
    });
    return [...plotsIn(card).flatMap(plotRows), ...own, ...drawn];
  }

  function table(rows) {
    const names = new Set();
    for (const row of rows) for (const name in row) if (row[name] != null) names.add(name);
    const cell = (value) => {
      // Charts get their numbers in single precision, whose last digits mean nothing.
      if (!Number.isInteger(value) && Math.fround(value) === value) return String(Number(value.toPrecision(7)));
      if (typeof value !== "string") return value == null || Number.isNaN(value) ? "" : String(value);
      // A spreadsheet would run such text as a formula.
      const safe = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
      return /[",;\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
    };
    const lines = [[...names], ...rows.map((row) => [...names].map((name) => row[name]))];
    return new Blob(["\ufeff", ...lines.map((cells) => `${cells.map(cell).join(",")}\n`)], { type: "text/csv" });
  }

  addEventListener("click", async ({ target }) => {
    const form = target.dataset?.save;
    if (!form) return;
    const card = target.closest(".card");
    target.closest(".popover").open = false;
    const href = URL.createObjectURL(form === "png" ? await picture(card) : table(rowsOf(card)));
    const title = card.querySelector("h2, h3")?.textContent ?? "chart";
    const download = `${title.replace(/[^\p{L}\p{N}]+/gu, " ").trim().slice(0, 80)}.${form}`;
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  });
})();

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
    const labels = [card.querySelector("h2, h3"), ...plotsIn(card).map(captionOf)].filter(Boolean);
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
      pen.fillText(label.textContent, box.x, box.y, box.width + 8);
    }
    return new Promise((done) => sheet.toBlob(done));
  }

  // One row for each point or cell. Where an axis shows words for its numbers, those are given too.
  function plotRows(plot) {
    const at = (values, ...place) => (typeof values === "object" ? place.reduce((inner, index) => inner?.[index], values) : values);
    return plot._fullData.flatMap((trace) => {
      const [xAxis, yAxis] = [trace.xaxis, trace.yaxis].map((id) => plot._fullLayout[id?.replace(/^./, "$&axis")]);
      const tick = (axis, value) => axis?.ticktext?.[Array.from(axis.tickvals ?? []).indexOf(value)];
      const shared = { chart: captionOf(plot)?.textContent, series: /^trace \d+$/.test(trace.name) ? null : plain(trace.name) };
      const point = (x, y, ...place) => ({
        ...shared,
        [plain(xAxis?.title?.text?.replace(/^Click to enter.*/, "")) || "x"]: x,
        [plain(yAxis?.title?.text?.replace(/^Click to enter.*/, "")) || "y"]: y,
        row: trace.z ? plain(tick(yAxis, y)) : null,
        label: plain(at(trace.hovertext, ...place) || at(trace.text, ...place) || null),
      });
      if (trace.z) {
        const along = (axis, index) => trace[axis]?.[index] ?? (trace[`${axis}0`] ?? 0) + index * (trace[`d${axis}`] ?? 1);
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
    return [...plotsIn(card).flatMap(plotRows), ...own, ...graph.map((element) => element.data())];
  }

  function table(rows) {
    const names = new Set();
    for (const row of rows) for (const name in row) if (row[name] != null) names.add(name);
    const cell = (value) => {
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

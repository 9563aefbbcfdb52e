// The Network page's tooltip. A day's curve is the one thing that hovering fetches.
(() => {
  const network = (window.offbeatNetwork ??= {});
  const REST_MS = 90;
  const DATE = { weekday: "short", day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
  const box = Object.assign(document.createElement("div"), { className: "tooltip", hidden: true });
  let showing = null;
  let resting = null;

  function line(tag, textContent) {
    return Object.assign(document.createElement(tag), { textContent });
  }

  function open(key, { clientX, clientY }, build) {
    if (key !== showing) {
      showing = key;
      clearTimeout(resting);
      box.replaceChildren(...build());
    }
    if (!box.isConnected) document.body.append(box);
    box.hidden = false;
    box.style.left = `${Math.min(clientX + 14, innerWidth - box.offsetWidth - 8)}px`;
    box.style.top = `${clientY + box.offsetHeight + 22 > innerHeight ? clientY - box.offsetHeight - 14 : clientY + 14}px`;
  }

  async function drawCurve(canvas, address) {
    const reply = await fetch(address).catch(() => null);
    if (!reply?.ok) return;
    const { values, unit } = await reply.json();
    const { curve, sized, token } = network.glyphs;
    const { pen, width, height } = sized(canvas, 220, 84);
    const known = values.filter((value) => value !== null);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    curve(pen, values, [2, 16, width - 4, height - 32], [low, high], token("ink"));
    pen.fillStyle = token("muted");
    pen.fillText(`${low} to ${high} ${unit}`, 2, 7);
    ["00:00", "12:00", "24:00"].forEach((time, at) => {
      pen.textAlign = ["left", "center", "right"][at];
      pen.fillText(time, (at * width) / 2, height - 6);
    });
    canvas.dataset.drawn = values.length;
  }

  network.tooltip = {
    hide() {
      clearTimeout(resting);
      box.hidden = true;
      showing = null;
    },
    text: (text, event) => open(text, event, () => [line("strong", text)]),
    pattern(model, pattern, event) {
      if (pattern === undefined) return this.hide();
      open(pattern, event, () => {
        const [station, day] = [model.station[pattern], model.day[pattern]];
        const date = network.dateOf(model, day).toLocaleDateString("en-GB", DATE).replace(",", "");
        const canvas = document.createElement("canvas");
        const address = `${model.curveUrl}/${station}/${network.isoDate(model, day)}`;
        resting = setTimeout(() => drawCurve(canvas, address), REST_MS);
        const when = line("div", `${date} · cluster ${model.cluster[pattern] + 1}`);
        return [line("strong", model.stations[station]), when, canvas];
      });
    },
  };
})();

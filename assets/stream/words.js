// What the Stream page says: its sentence, its warning, its legend and its alarms.
(() => {
  const stream = (window.offbeatStream ??= {});

  // Records come from outside, so their text is only ever set as text.
  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  const counted = (count, noun) => `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
  const blamed = ({ blame }) => blame.slice(0, 3).map(({ feature }) => feature).join(", ");

  function lasting(seconds) {
    const [size, unit] = [[86_400, "day"], [3_600, "hour"], [60, "minute"]].find(([size]) => seconds >= 2 * size) ?? [1, "second"];
    return counted(Math.round(seconds / size), unit);
  }

  function moment(time) {
    if (typeof time === "string") return time.replace("T", " ").slice(0, 19);
    return new Date(1000 * time).toLocaleString("sv-SE");
  }

  stream.words = {
    lasting,

    headline({ status, alarms }) {
      const strong = (text) => element("strong", "", text);
      const rest = { paused: " Paused.", ended: " The replay has ended." }[status.state] ?? "";
      const open = alarms.find(({ ended }) => ended === null);
      if (open) return [element("strong", "alarming", "Alarm"), ` for ${counted(open.records, "record")}: `, strong(blamed(open)), `.${rest}`];
      if (!status.count) return [`Waiting for the first whole records.${rest}`];
      if (status.warming_up) return [strong("Learning"), ` what is usual, from ${counted(status.count, "record")} so far.${rest}`];
      return [strong("No alarm."), ` The latest records look like the ${status.count.toLocaleString("en-US")} before them.${rest}`];
    },

    warning({ status }, silentSeconds, refusal) {
      if (refusal) return refusal;
      if (silentSeconds) return `Server unreachable for ${lasting(silentSeconds)}. What you see is old. Trying again…`;
      if (status?.state === "error") return `No new data: ${status.message}`;
      return status?.stale && status.state === "running" ? `No new data for ${lasting(status.age_seconds)}.` : "";
    },

    legend(model) {
      const colorOf = model.painter();
      const key = (mark, color, text) => {
        const swatch = element("span", "", `${mark} `);
        swatch.style.color = color;
        return element("span", "", swatch, text);
      };
      const groups = model.groups.filter(Boolean).map((group) => key("●", colorOf({ group }), group));
      return [...groups, key("▲", colorOf({ alarm: true }), "Alarm"), key("◯", "#d22", "Still arriving")];
    },

    counts({ records, selected, status }) {
      const shown = selected.size ? `${selected.size} of ${records.length} selected` : counted(records.length, "record");
      return [
        shown,
        status.explained && `${Math.round(100 * status.explained)}% of variance`,
        status.beta !== null && `β ${status.beta.toFixed(2)}`,
        status.refused && `${status.refused} refused`,
      ].filter(Boolean).join(" · ");
    },

    alarms({ alarms }) {
      if (!alarms.length) return [element("li", "quiet", "None so far.")];
      return alarms.map((alarm) => {
        const open = alarm.ended === null;
        const button = (text, action) => {
          const made = element("button", "link-button changes", text);
          made.onclick = () => dash_clientside.set_props("stream-action", { data: { action, alarm: alarm.id, at: Date.now() } });
          return made;
        };
        const facts = `${moment(alarm.started)} · ${counted(alarm.records, "record")} · ${stream.number(alarm.peak)}× the limit`;
        const actions = [alarm.acknowledged ? "Acknowledged" : button("Acknowledge", "acknowledge")];
        if (open) actions.push(button("Accept as normal", "accept"));
        const about = element("div", "", element("strong", "", `${open ? "Now: " : ""}${blamed(alarm)}`), element("div", "quiet", facts));
        return element("li", open ? "open" : "", about, element("div", "quiet choices", ...actions));
      });
    },
  };
})();

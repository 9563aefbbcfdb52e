// The URL: it holds the view, carries the user's choices to the next page, and can be copied.
(() => {
  const FOLLOWING = ["data", "from", "to", "day", "days", "sensor"];
  let touched = false;

  // What a page wrote into the URL before the user did anything is its default, not a choice.
  function chosenUrl() {
    const url = new URL(location);
    const defaults = history.state?.defaults ?? {};
    const isDefault = (name) => url.searchParams.get(name) === (defaults[name] ?? null);
    const spanChosen = !isDefault("from") || !isDefault("to");
    const dropped = Object.keys(defaults).filter((name) => (["from", "to"].includes(name) ? !spanChosen : isDefault(name)));
    for (const name of dropped) if (name !== "data") url.searchParams.delete(name);
    return url;
  }

  // Dash does not see `replaceState`, so the page is not built again.
  function writeUrl(stores) {
    const url = new URL(location);
    const defaults = { ...history.state?.defaults };
    for (const [name, value] of stores.flatMap((store) => Object.entries(store ?? {}))) {
      if (!touched && value !== null && (name in defaults || !url.searchParams.has(name))) defaults[name] = String(value);
      if (value === null) url.searchParams.delete(name);
      else url.searchParams.set(name, value);
    }
    history.replaceState({ defaults }, "", url);
    return Object.fromEntries(url.searchParams);
  }

  function rebuild() {
    touched = false;
    dash_clientside.set_props("visit", { data: Date.now() });
  }

  function go(url, replacing = false) {
    if (!url) return;
    history[replacing ? "replaceState" : "pushState"]({}, "", url);
    rebuild();
    // The event by which Dash's own links tell its router.
    dispatchEvent(new CustomEvent("_dashprivate_pushstate"));
  }

  function changeSetting() {
    const { triggered, triggered_id } = dash_clientside.callback_context;
    // Several at once are a new page's controls appearing.
    if (triggered.length !== 1 || !triggered_id) return;
    const [{ name }, { value }] = [triggered_id, triggered[0]];
    if ((value || null) === new URL(location).searchParams.get(name) || !touched) return;
    const url = chosenUrl();
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
    url.searchParams.delete("vertices"); // They are numbered anew.
    go(url.href);
  }

  function openDataset(id) {
    if (id && id !== new URL(location).searchParams.get("data")) {
      go(`${location.pathname}?${new URLSearchParams({ data: id })}`);
    }
  }

  function carryTo(link) {
    const [url, chosen] = [new URL(link.href), chosenUrl().searchParams];
    url.search = "";
    for (const name of FOLLOWING.filter((name) => chosen.has(name))) {
      url.searchParams.set(name, ["from", "to", "day"].includes(name) ? chosen.get(name).slice(0, 10) : chosen.get(name));
    }
    if (chosen.get("days") && !chosen.has("day")) url.searchParams.set("day", chosen.get("days").slice(0, 10));
    // From a link to something deleted, the navigation leads to what there is.
    if (!document.querySelector(".frame").dataset.dataset) url.search = "";
    link.href = url;
  }

  async function copy(text, button) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // The clipboard is closed to pages on plain HTTP.
      const box = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: text }));
      box.select();
      document.execCommand("copy");
      box.remove();
      button.focus();
    }
    button.classList.add("copied");
    setTimeout(() => button.classList.remove("copied"), 2_000);
  }

  for (const name of ["pointerdown", "keydown", "input"]) addEventListener(name, () => (touched = true), true);
  addEventListener("_dashprivate_pushstate", () => (touched = false));
  addEventListener("popstate", rebuild);
  for (const name of ["pointerover", "focusin"]) {
    addEventListener(name, ({ target }) => target.matches?.("a.place") && carryTo(target));
  }
  addEventListener("click", (event) => {
    const { target } = event;
    if (target.matches?.("a.place") && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      carryTo(target);
      go(target.href);
    } else if (target.matches?.("[data-copy]")) {
      const url = new URL(location);
      if (target.dataset.copy) url.searchParams.set("token", target.dataset.copy);
      copy(url.href, target);
    }
  });

  window.offbeatLinks = { chosenUrl, go };
  window.dash_clientside ??= {};
  window.dash_clientside.offbeat = { ...window.dash_clientside.offbeat, changeSetting, go: (url) => go(url), openDataset, writeUrl };
})();

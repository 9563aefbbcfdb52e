// The theme, the URL and the popovers: what every page does in the browser.
(() => {
  const THEME_KEY = "offbeat-theme";
  const root = document.documentElement;

  function rememberedTheme() {
    try {
      return localStorage.getItem(THEME_KEY);
    } catch {
      return null; // Storage can be turned off.
    }
  }

  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = rememberedTheme() ?? (prefersDark ? "dark" : "light");

  function switchTheme(clicks) {
    if (clicks) {
      root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
      try {
        localStorage.setItem(THEME_KEY, root.dataset.theme);
      } catch {
        // The choice then lasts until the page is closed.
      }
    }
    return root.dataset.theme;
  }

  // Dash does not see `replaceState`, so the page is not built again.
  function writeUrl(stores) {
    const url = new URL(location);
    for (const [name, value] of stores.flatMap((store) => Object.entries(store ?? {}))) {
      if (value === null) url.searchParams.delete(name);
      else url.searchParams.set(name, value);
    }
    history.replaceState(history.state, "", url);
    return Object.fromEntries(url.searchParams);
  }

  function go(url) {
    if (!url) return;
    history.pushState({}, "", url);
    dash_clientside.set_props("visit", { data: Date.now() });
    // The event by which Dash's own links tell its router.
    dispatchEvent(new CustomEvent("_dashprivate_pushstate"));
  }

  function changeSetting() {
    const { triggered, triggered_id } = dash_clientside.callback_context;
    // Several at once are a new page's controls appearing.
    if (triggered.length !== 1 || !triggered_id) return;
    const url = new URL(location);
    if (triggered[0].value) url.searchParams.set(triggered_id.name, triggered[0].value);
    else url.searchParams.delete(triggered_id.name);
    if (url.href !== location.href) go(url.href);
  }

  function openDataset(id) {
    if (id && id !== new URL(location).searchParams.get("data")) {
      go(`${location.pathname}?${new URLSearchParams({ data: id })}`);
    }
  }

  function closePopovers(keep) {
    for (const popover of document.querySelectorAll(".popover[open]")) {
      if (!keep(popover)) popover.open = false;
    }
  }

  addEventListener("pointerdown", ({ target }) => {
    const inMenu = target.closest?.(".dash-dropdown-content");
    closePopovers((popover) => inMenu || popover.contains(target));
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && closePopovers(() => false));

  window.dash_clientside ??= {};
  window.dash_clientside.offbeat = {
    ...window.dash_clientside.offbeat,
    changeSetting,
    go,
    openDataset,
    switchTheme,
    writeUrl,
    // A range slider's two ends in words, while it is being dragged.
    readRange: (dragged, value, labels) => {
      const [low, high] = dragged ?? value;
      return `${labels[low]} – ${labels[high]}`;
    },
  };
})();

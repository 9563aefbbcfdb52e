// The theme, the popovers and the sliders: what every page does in the browser.
(() => {
  const root = document.documentElement;

  // Storage can be turned off. A choice then lasts until the page is closed.
  const unstored = {};
  const kept = {
    get(name) {
      try {
        return localStorage.getItem(`offbeat-${name}`);
      } catch {
        return unstored[name] ?? null;
      }
    },
    set(name, value) {
      try {
        localStorage.setItem(`offbeat-${name}`, value);
      } catch {
        unstored[name] = value;
      }
    },
  };
  window.offbeatKept = kept;

  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = kept.get("theme") ?? (prefersDark ? "dark" : "light");

  function switchTheme(clicks) {
    if (clicks) kept.set("theme", (root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark"));
    return root.dataset.theme;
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
    switchTheme,
    // A range slider's two ends in words, while it is being dragged.
    readRange: (dragged, value, labels) => {
      const [low, high] = dragged ?? value;
      return `${labels[low]} – ${labels[high]}`;
    },
  };
})();

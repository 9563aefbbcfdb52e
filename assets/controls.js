// Corrects how Dash's controls present themselves to the keyboard and to screen readers.
(() => {
  function correct() {
    // Native radio buttons and checkboxes are wrapped as the options of a list, which hides them.
    for (const group of document.querySelectorAll(":is(.dash-radioitems, .dash-checklist)[role=listbox]")) {
      const name = group.closest("[role=group]")?.ariaLabel ?? group.closest(".card")?.querySelector("h2")?.textContent;
      Object.assign(group, { role: group.matches(".dash-checklist") ? "group" : "radiogroup", ariaLabel: name ?? "Show" });
    }
    for (const option of document.querySelectorAll(":is(.dash-radioitems, .dash-checklist) label:is([role], [aria-selected])")) {
      for (const name of ["role", "aria-selected"]) option.removeAttribute(name);
    }
    // A menu is reached through an unseen input, which the stylesheet takes away.
    for (const menu of document.querySelectorAll("button.dash-dropdown[tabindex='-1']")) menu.tabIndex = 0;
  }

  let due = false;
  new MutationObserver(() => {
    if (due) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      correct();
    });
  }).observe(document.documentElement, { subtree: true, childList: true, attributeFilter: ["aria-selected"] });
})();

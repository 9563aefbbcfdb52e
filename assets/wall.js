// Keeps an open page fresh, and makes a wall display of it when its link has `?kiosk`.
(() => {
  const POLL_MS = 3_000;
  const GIVE_UP_MS = 15_000;
  const RETRY_MS = 60_000;
  const SCREEN = { width: 1_280, height: 720 };
  const root = document.documentElement;
  const link = new URL(location);
  const isWall = link.searchParams.has("kiosk");
  const find = (selector) => document.querySelector(selector);
  const server = { started: null, heardAt: Date.now(), failures: 0, newest: null };
  let drawnAt = null;
  const openedAt = Date.now();

  // A playlist is the `play` links, shown in turn. A link to another site is passed over.
  function turnTo(turn) {
    const links = link.searchParams.getAll("play").filter((one) => URL.canParse(one, link) && new URL(one, link).origin === link.origin);
    if (!links.length) return link;
    const next = new URL(links[turn % links.length], link);
    for (const name of ["kiosk", "play", "every", "turn"]) next.searchParams.delete(name);
    next.searchParams.set("kiosk", "");
    for (const one of links) next.searchParams.append("play", one);
    next.searchParams.set("every", link.searchParams.get("every") ?? 30);
    next.searchParams.set("turn", turn % links.length);
    return next;
  }

  function follow(version, started) {
    const frame = find(".frame");
    const restarted = started !== (server.started ??= started);
    const stale = frame && frame.dataset.version !== version;
    if (isWall) {
      // Every change is a new page load, so a wall that is left on for months holds on to nothing.
      if (find("main h1:not(:empty)")) drawnAt ??= Date.now();
      const broken = (!frame || find(".gate.stopped, main > .notice")) && Date.now() - openedAt > RETRY_MS;
      const shownFor = (Date.now() - (drawnAt ?? openedAt + RETRY_MS)) / 1_000;
      const due = link.searchParams.has("play") && shownFor > (Number(link.searchParams.get("every")) || 30);
      const waiting = find(".gate.working") && !drawnAt;
      if (due && !waiting) location.replace(turnTo(Number(link.searchParams.get("turn")) + 1 || 0));
      else if (restarted || broken || (stale && !waiting)) location.replace(link);
    } else if (stale && !find(".data, .stream, .popover[open], .gate.working, input[type=text]:focus, main:active")) {
      offbeatLinks.go(offbeatLinks.chosenUrl().href, true);
    }
  }

  async function poll() {
    const { freshness, dataset } = find(".frame")?.dataset ?? {};
    const query = new URLSearchParams({ data: (isWall ? link : new URL(location)).searchParams.get("data") ?? "" });
    if (isWall) query.set("newest", "");
    if (isWall || (freshness && !document.hidden)) {
      try {
        const reply = await fetch(`${freshness ?? "api/freshness"}?${query}`, { signal: AbortSignal.timeout(GIVE_UP_MS) });
        if (!reply.ok) throw new Error(reply.statusText);
        const { version, started, newest } = await reply.json();
        Object.assign(server, { heardAt: Date.now(), failures: 0, newest: newest && Date.parse(newest) });
        if (dataset === find(".frame")?.dataset.dataset) follow(version, started);
      } catch {
        server.failures++;
      }
    }
    setTimeout(poll, POLL_MS);
  }

  function showTime() {
    if (!find(".wall-bar")) return;
    const ago = (moment) => offbeatStream.words.lasting(Math.max(Date.now() - moment, 0) / 1_000);
    const newest = find(".stream") ? Number(root.dataset.newest) : server.newest;
    const lost = server.failures > 1 && !find(".stream .warning:not(:empty)");
    find(".wall-clock").textContent = new Date().toLocaleTimeString("en-GB", { hour: "2-digit", minute: "2-digit" });
    find(".wall-age").textContent = newest ? `Newest data: ${ago(newest)} ago` : "";
    find(".wall-warning").textContent = lost ? `Server unreachable for ${ago(server.heardAt)}. What you see is old.` : "";
  }

  function fit() {
    const zoom = Math.min(innerWidth / SCREEN.width, innerHeight / SCREEN.height);
    root.style.setProperty("--zoom", zoom);
    root.style.setProperty("--screen", `${innerHeight / zoom}px`);
  }

  const playlist = {
    links: () => JSON.parse(offbeatKept.get("playlist") ?? "[]"),
    here: () => offbeatLinks.chosenUrl(),
    show(links) {
      offbeatKept.set("playlist", JSON.stringify(links));
      find(".playlist-count").textContent = `${links.length} in the playlist`;
    },
    count: () => playlist.show(playlist.links()),
    add: () => playlist.show([...new Set([...playlist.links(), playlist.here().pathname + playlist.here().search])]),
    clear: () => playlist.show([]),
    open: () => location.assign(`${playlist.here()}${playlist.here().search ? "&" : "?"}kiosk`),
    play() {
      const links = playlist.links().map((one) => ["play", one]);
      if (links.length) location.assign(`${location.pathname}?kiosk&${new URLSearchParams(links)}`);
    },
  };
  addEventListener("click", ({ target }) => {
    if (target.closest?.(".share > summary")) playlist.count();
    playlist[target.dataset?.wall]?.();
  });

  if (isWall) {
    if (link.searchParams.has("play") && !link.searchParams.has("turn") && turnTo(0) !== link) location.replace(turnTo(0));
    Object.assign(root.dataset, { theme: "dark", kiosk: "" });
    fit();
    addEventListener("resize", fit);
    setInterval(showTime, 500);
  }
  setTimeout(poll, isWall ? 500 : POLL_MS);
})();

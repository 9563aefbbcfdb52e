// The patterns of the Network page, and which of them are selected.
(() => {
  const network = (window.offbeatNetwork ??= {});
  const DAY_MS = 86_400_000;

  const unpack = (text, Type) =>
    new Type(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);

  network.dateOf = (scene, day) => new Date(Date.parse(scene.firstDate) + day * DAY_MS);
  network.isoDate = (scene, day) => network.dateOf(scene, day).toISOString().slice(0, 10);

  // Patterns are sorted by station and then by day; `starts` says where each station begins.
  network.Model = class {
    constructor(scene) {
      Object.assign(this, scene, {
        scene,
        points: unpack(scene.points, Uint16Array),
        day: unpack(scene.day, Uint16Array),
        cluster: unpack(scene.cluster, Uint8Array),
        backflow: unpack(scene.backflow, Uint8Array),
      });
      this.count = this.day.length;
      this.station = new Uint16Array(this.count);
      this.stations.forEach((_, at) => this.station.fill(at, this.starts[at], this.starts[at + 1]));
      this.mondayOffset = (network.dateOf(scene, 0).getUTCDay() + 6) % 7;
      this.weeks = Math.ceil((this.dayCount + this.mondayOffset) / 7);
      this.span = [0, this.dayCount - 1];
      this.selected = null; // Null while nothing is selected; otherwise 1 or 0 for each pattern.
      this.followed = -1; // The station whose path through time is drawn.
      this.shown = []; // The stations in the large calendars.
    }

    select(wanted) {
      this.selected = wanted && Uint8Array.from(this.day, (_, pattern) => wanted(pattern));
    }

    // Tests of a pattern, from a selection's name in the URL and from runs of dates.
    named(pick) {
      const [kind, ...numbers] = pick.split("_");
      const corners = numbers.flatMap((x, at) => (at % 2 ? [] : [[Number(x), Number(numbers[at + 1])]]));
      if (kind === "lasso") return (at) => offbeatCanvas.isInside(this.points.subarray(2 * at, 2 * at + 2), corners);
      return kind === "backflow" ? (at) => this.backflow[at] : (at) => this.cluster[at] === numbers[0] - 1;
    }

    onDays(days) {
      const runs = days.split(",").map((run) => run.split("..").map((date) => (Date.parse(date) - Date.parse(this.firstDate)) / DAY_MS));
      return (at) => runs.some((run) => this.day[at] >= run[0] && this.day[at] <= run.at(-1));
    }

    rows(wanted) {
      return [...this.day.keys()].filter(wanted).map((at) => ({
        station: this.stations[this.station[at]],
        date: network.isoDate(this, this.day[at]),
        x: this.points[2 * at],
        y: this.points[2 * at + 1],
        cluster: this.cluster[at] + 1,
        selected: this.isActive(at),
      }));
    }

    inSpan(pattern) {
      return this.day[pattern] >= this.span[0] && this.day[pattern] <= this.span[1];
    }

    isActive(pattern) {
      return this.inSpan(pattern) && (!this.selected || this.selected[pattern] === 1);
    }

    patternsOf(station) {
      const [start, end] = this.starts.slice(station, station + 2);
      return Array.from({ length: end - start }, (_, offset) => start + offset);
    }

    // The share of a station's days within the dates that are selected.
    shareOf(station) {
      const days = this.patternsOf(station).filter((pattern) => this.inSpan(pattern));
      const selected = days.filter((pattern) => this.selected?.[pattern]);
      return selected.length / Math.max(days.length, 1);
    }

    // A day's ISO week, counted from the first, and its weekday from Monday.
    cellOf(day) {
      return [Math.floor((day + this.mondayOffset) / 7), (day + this.mondayOffset) % 7];
    }

    patternAt(station, week, weekday) {
      if (weekday < 0 || weekday > 6) return undefined;
      const day = 7 * week + weekday - this.mondayOffset;
      return this.patternsOf(station).find((pattern) => this.day[pattern] === day);
    }

    colorOf(pattern) {
      return this.clusters[this.cluster[pattern]].color;
    }
  };
})();

// What the views that are drawn on a canvas share.
(() => {
  const token = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

  // Clears a canvas and gives it its parent's size, sharp on any screen.
  function sized(canvas, width = canvas.parentNode.clientWidth, height = canvas.parentNode.clientHeight) {
    const density = devicePixelRatio * (canvas.currentCSSZoom ?? 1);
    Object.assign(canvas, { width: width * density, height: height * density });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    Object.assign(pen, { font: `11px ${token("font")}`, lineJoin: "round", textBaseline: "middle" });
    return { pen, width, height };
  }

  function polygon(pen, corners) {
    pen.beginPath();
    corners.forEach(([x, y]) => pen.lineTo(x, y));
    pen.closePath();
  }

  function isInside([x, y], corners) {
    let inside = false;
    for (let at = 0, before = corners.length - 1; at < corners.length; before = at++) {
      const [[x0, y0], [x1, y1]] = [corners[before], corners[at]];
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
    }
    return inside;
  }

  window.offbeatCanvas = { isInside, polygon, sized, token };
})();

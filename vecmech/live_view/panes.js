// The panes of the view. Each is built once for a scene, and then only moved from frame to frame.
// Text goes in through textContent alone, so a user's names are never markup.

const SVG = "http://www.w3.org/2000/svg";

function add(parent, tag, attributes = {}, text = "") {
  const inSvg = tag === "svg" || parent.namespaceURI === SVG;
  const element = inSvg ? document.createElementNS(SVG, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Writing even the same value makes the browser style, lay out and paint again.
function set(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

function write(element, text) {
  if (!element.firstChild) element.append(text);
  else if (element.firstChild.data !== text) element.firstChild.data = text;
}

const rounded = (pixels) => String(Math.round(pixels * 100) / 100);

function trace(element, points) {
  set(element, "points", points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join(" "));
}

function addSymbol(parent, [base, below, above]) {
  add(parent, "i", {}, base);
  if (below) add(parent, "sub", {}, below.replaceAll("_", " "));
  if (above) add(parent, "sup", {}, above);
}

// The least and the greatest value, without the few huge ones beside a dead point.
function extent(values) {
  const sorted = Float32Array.from(values.filter(Number.isFinite)).sort();
  if (!sorted.length) return [0, 0];
  const cut = Math.floor(sorted.length / 50);
  const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
  return [Math.max(sorted[0], low - (high - low)), Math.min(sorted.at(-1), high + (high - low))];
}

class Frames {
  constructor(scene) {
    const bytes = scene.rows;
    this.count = scene.count;
    this.decimal = scene.decimal;
    this.values = new Float32Array(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength));
  }

  figures(value) {
    if (!Number.isFinite(value)) return "—";
    const text = value && Math.abs(value) < 1e-4 ? value.toExponential(1) : String(Number(value.toPrecision(4)));
    return text.replaceAll("-", "−").replace(".", this.decimal);
  }

  row(index) {
    return this.values.subarray(index * this.count, (index + 1) * this.count);
  }

  place(place, frame) {
    if (Array.isArray(place)) return [place[0] ?? NaN, place[1] ?? NaN];
    return [this.values[place * this.count + frame], this.values[(place + 1) * this.count + frame]];
  }
}

const [WIDTH, COMMA] = [420, 5];

// The scheme keeps one scale. A plan may be many times larger at one position than at another, so it is
// fitted anew to each frame, and its scale bar shows the change.
class DrawingPane {
  constructor(parent, drawing, frames, refits) {
    const figure = add(parent, "figure", { class: "drawing" });
    add(figure, "figcaption", {}, drawing.title);
    this.svg = add(figure, "svg", { viewBox: `0 0 ${WIDTH} ${drawing.height}` });
    Object.assign(this, { drawing, frames, refits });
    this.places = [...new Set(drawing.shapes.flatMap((shape) => shape.places))];
    this.shapes = drawing.shapes.filter((shape) => shape.kind !== "label").map((shape) => this.addShape(shape));
    this.labels = drawing.shapes.filter((shape) => shape.kind === "label").map((shape) => this.addLabel(shape));
    this.bar = add(this.svg, "polyline", { class: "ink thin fill-none" });
    this.barText = add(this.svg, "text", { class: "tick", x: 6, y: drawing.height - 10 });
    this.fit((place, axis) => (Array.isArray(place) ? place[axis] : extent(frames.row(place + axis))));
    this.cycleZoom = this.zoom;
  }

  fit(valuesOf, most = Infinity) {
    const [xs, ys] = [0, 1].map((axis) => this.places.flatMap((place) => valuesOf(place, axis)).filter(Number.isFinite));
    const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const { height } = this.drawing;
    const zoom = Math.min((WIDTH - 70) / (right - left), (height - 56) / (top - bottom), most);
    this.zoom = zoom > 0 && zoom < 1e6 ? zoom : 1;
    this.shift = [(WIDTH - this.zoom * (left + right)) / 2, (height - 8 + this.zoom * (bottom + top)) / 2];

    const perPixel = this.drawing.scale / this.zoom;
    const decade = 10 ** Math.floor(Math.log10(70 * perPixel));
    const value = decade * [5, 2, 1].find((digit) => digit * decade <= 70.01 * perPixel);
    const end = 6 + value / perPixel;
    trace(this.bar, [[6, height - 7], [6, height - 3], [end, height - 3], [end, height - 7]]);
    write(this.barText, `${this.frames.figures(value)} ${this.drawing.unit}`);
  }

  point(place, frame) {
    const [x, y] = this.frames.place(place, frame);
    return [this.shift[0] + this.zoom * x, this.shift[1] - this.zoom * y];
  }

  // A path's outline is a style, so each change restyles it against the whole page's rules. A polyline's is not.
  addShape(shape) {
    const classes = `${shape.tone} ${shape.weight} fill-${shape.fill ?? "none"} ${shape.dashed ? "dashed" : ""}`;
    const closed = (shape.fill ?? "none") !== "none";
    const element = add(this.svg, closed ? "polygon" : "polyline", { class: classes });
    const head = shape.kind === "arrow" ? add(this.svg, "polygon", { class: `${shape.tone} thin fill-solid` }) : null;
    return { ...shape, element, head, closed, moves: this.refits || !shape.places.every(Array.isArray) };
  }

  addLabel(shape) {
    const [base, below, above] = shape.text;
    const tie = add(this.svg, "polyline", { class: `${shape.tone} thin fill-none leader` });
    const element = add(this.svg, "text", { class: `${shape.tone} ${shape.form}`, "text-anchor": "middle" });
    add(element, "tspan", { class: "base" }, base);
    if (below) add(element, "tspan", { class: "script", dy: 3 }, below.replaceAll("_", " "));
    if (above) add(element, "tspan", { class: "script", dy: below ? -8 : -5 }, above);
    const comma = shape.role === "letter" ? add(element, "tspan", { dy: above ? 5 : below ? -3 : 0 }) : null;
    return { ...shape, element, tie, comma, width: 1 + 8 * base.length + 5.6 * (below.length + above.length) };
  }

  show(frame) {
    if (this.refits) this.fit((place, axis) => this.frames.place(place, frame)[axis], 100 * this.cycleZoom);
    for (const shape of this.shapes) if (shape.moves || !shape.lines) this.move(shape, frame);
    const [lines, dots] = [this.shapes.flatMap((shape) => shape.lines), this.shapes.flatMap((shape) => shape.dots)];
    const { height } = this.drawing;
    const lettering = new Lettering(lines, dots, WIDTH, height);
    lettering.boxes.push({ x: 40, y: height - 10, w: 38, h: 10 }); // the scale bar
    this.letter(lettering, frame);
  }

  // It keeps the shape's lines and dots, for the labels to avoid.
  move(shape, frame) {
    const points = shape.places.map((place) => this.point(place, frame));
    const exists = points.every(([x, y]) => Number.isFinite(x + y));
    trace(shape.element, exists ? this.outline(shape, points) : []);
    if (shape.head) trace(shape.head, exists ? arrowhead(...points, this.refits ? 0 : 6) : []);
    const look = { tone: shape.tone, arrow: shape.name, cost: shape.weight === "thin" ? 1 : 4 };
    const corners = !exists ? [] : shape.closed ? [...points, points[0]] : points;
    shape.lines = corners.slice(1).map((end, k) => segment(corners[k], end, look)).filter((line) => line.half > 0.5);
    shape.dots = exists && shape.kind === "circle" ? [spot(points[0])] : [];
  }

  outline(shape, points) {
    if (shape.kind !== "circle") return points;
    const [[x, y]] = points;
    const r = Math.max(shape.radius * (this.refits ? 3 : this.zoom), 1.5);
    return [...SIDES, SIDES[0]].map(([ex, ey]) => [x + r * ex, y + r * ey]);
  }

  // The letters of one place are written together, as "p, a, c". The labels come in the order in which they choose.
  letter(lettering, frame) {
    const rows = [];
    for (const label of this.labels) {
      const at = this.point(label.places[0], frame);
      const shared = label.comma && rows.find((row) => row.labels[0].comma && gapToBox(spot(row.at), spot(at)) <= 1.5);
      if (shared) shared.labels.push(label);
      else rows.push({ at, labels: [label] });
    }
    for (const { at, labels } of rows) {
      const [first] = labels;
      const [x, y] = this.frames.place(first.towards, frame);
      const towards = x || y ? [x / Math.hypot(x, y), -y / Math.hypot(x, y)] : [0.5, -0.5];
      const width = labels.reduce((sum, label) => sum + label.width + COMMA, -COMMA);
      const size = [width / 2, first.role === "name" ? 7.5 : 6.5];
      let box = null;
      if (first.role === "name") {
        const arrow = lettering.arrowOf(first.name, at);
        if (arrow) box = lettering.onArrow(first, arrow, towards, size);
      } else if (Number.isFinite(at[0] + at[1])) box = lettering.atPoint(first, at, towards, size);
      this.putRow(labels, box);
    }
  }

  putRow(labels, box) {
    let left = box && box.x - box.w;
    for (const label of labels) {
      const goesOn = label !== labels.at(-1);
      const width = label.width + (goesOn ? COMMA : 0);
      set(label.element, "visibility", box ? "visible" : "hidden");
      trace(label.tie, (label === labels[0] && box?.leader) || []);
      if (label.comma) write(label.comma, goesOn ? "," : "");
      if (!box) continue;
      set(label.element, "x", rounded(left + width / 2));
      set(label.element, "y", rounded(box.y + 3.5));
      left += width;
    }
  }
}

function arrowhead([x0, y0], [x1, y1], least) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (length < 1) return [];
  const [dx, dy] = [x1 - x0, y1 - y0].map((d) => (d * Math.max(least, Math.min(8, length / 2))) / length);
  return [[x1, y1], [x1 - dx + dy / 4, y1 - dy - dx / 4], [x1 - dx - dy / 4, y1 - dy + dx / 4]];
}

class GraphPane {
  constructor(parent, series, input, frames) {
    const figure = add(parent, "figure", { class: "graph" });
    this.readout = new Readout(add(figure, "figcaption"), series, frames);
    this.svg = add(figure, "svg", { viewBox: "0 0 220 110" });
    this.values = frames.row(series.row);
    const known = this.values.filter(Number.isFinite);
    const [low, high] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 0];
    this.x = (frame) => 46 + (168 * frame) / Math.max(frames.count - 1, 1);
    this.y = (value) => (high > low ? 90 - (82 * (value - low)) / (high - low) : 49);
    this.frameAt = (x) => Math.round(((x - 46) / 168) * (frames.count - 1));

    const zeroFits = low < 0 && high > 0 && Math.min(this.y(low) - this.y(0), this.y(0) - this.y(high)) > 10;
    for (const level of new Set([low, high, ...(zeroFits ? [0] : [])])) {
      add(this.svg, "path", { class: "faint thin fill-none", d: `M46,${this.y(level)}H214` });
      add(this.svg, "text", { class: "tick", x: 43, y: this.y(level) + 3, "text-anchor": "end" }, frames.figures(level));
    }
    const inputs = frames.row(input.row);
    for (const [frame, anchor] of [[0, "start"], [frames.count - 1, "end"]]) {
      const text = `${frames.figures(inputs[frame])}${input.unit === "°" ? "" : " "}${input.unit}`;
      add(this.svg, "text", { class: "tick", x: this.x(frame), y: 104, "text-anchor": anchor }, text);
    }
    const drawn = (frame) => Number.isFinite(this.values[frame]);
    const steps = Array.from(this.values, (v, i) => (drawn(i) ? `${drawn(i - 1) ? "L" : "M"}${this.x(i)},${this.y(v)}` : ""));
    add(this.svg, "path", { class: "first normal fill-none", d: steps.join("") });
    this.cursor = add(this.svg, "polyline", { class: "second normal fill-none cursor" });
  }

  show(frame) {
    this.readout.show(frame);
    trace(this.cursor, [[this.x(frame), 4], [this.x(frame), 94]]);
  }
}

class Readout {
  constructor(parent, series, frames) {
    const element = add(parent, "span", { class: "readout" });
    addSymbol(element, series.name);
    this.number = add(element, "span");
    this.frames = frames;
    this.values = frames.row(series.row);
    this.unit = series.unit === "°" ? "°" : ` ${series.unit}`;
  }

  show(frame) {
    const value = this.values[frame];
    write(this.number, ` = ${this.frames.figures(value)}${Number.isFinite(value) ? this.unit : ""}`);
  }
}

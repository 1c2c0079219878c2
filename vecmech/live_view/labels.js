// Where labels stand. Places are in the pane's pixels, and a box is its centre with half its width and height.

const SIDES = Array.from({ length: 16 }, (_, k) => [Math.cos((k * Math.PI) / 8), Math.sin((k * Math.PI) / 8)]);
const SHARES = [0.2, -0.2, 0.5, -0.5, 0.8]; // places along an arrow, from its tail at −1 to its head at 1
const [CLOSE, STAYING] = [3.5, 2.5]; // the gap that needs no leader, and the favour shown to the last frame's place

function segment([x0, y0], [x1, y1], { tone, arrow, cost } = {}) {
  const half = Math.hypot(x1 - x0, y1 - y0) / 2;
  const [ex, ey] = half ? [(x1 - x0) / half / 2, (y1 - y0) / half / 2] : [1, 0];
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2, ex, ey, half, tone, arrow, cost };
}

// The widest strip, along or across either of them, that parts a box from a segment. It is negative if they meet.
function gapToLine(box, line) {
  const [dx, dy, ax, ay] = [box.x - line.x, box.y - line.y, Math.abs(line.ex), Math.abs(line.ey)];
  return Math.max(
    Math.abs(dx * line.ey - dy * line.ex) - box.w * ay - box.h * ax,
    Math.abs(dx * line.ex + dy * line.ey) - box.w * ax - box.h * ay - line.half,
    Math.abs(dx) - box.w - line.half * ax,
    Math.abs(dy) - box.h - line.half * ay,
  );
}

function gapToBox(a, b) {
  const [dx, dy] = [Math.abs(a.x - b.x) - a.w - b.w, Math.abs(a.y - b.y) - a.h - b.h];
  return dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, dy);
}

const spot = ([x, y]) => ({ x, y, w: 0, h: 0 });

// The labels of one frame. Each takes its cheapest place, given those before it. A label stands bare only where its
// own point or arrow is the nearest. Elsewhere it has a leader, and a vector's name with no such place is left out.
class Lettering {
  constructor(lines, dots, width, height) {
    Object.assign(this, { lines, dots, width, height, boxes: [], leaders: [] });
    this.arrows = lines.filter((line) => line.arrow);
  }

  // The box stands `gap` from the anchor. Beside an arrow, it stands that far from the arrow's line.
  candidate(key, cost, from, [ex, ey], gap, [w, h], beside = false) {
    const reach = gap + (beside ? w * Math.abs(ex) + h * Math.abs(ey) : Math.min(w / Math.abs(ex), h / Math.abs(ey)));
    return { key, cost, x: from[0] + reach * ex, y: from[1] + reach * ey, w, h, from, tied: gap > CLOSE };
  }

  // From the anchor to the box's edge, towards its centre.
  leader({ x, y, w, h, from }) {
    const inside = Math.min(w / Math.abs(x - from[0]), h / Math.abs(y - from[1]));
    return [from, [x + inside * (from[0] - x), y + inside * (from[1] - y)]];
  }

  // `ring` gives the places at a gap. `extra` is what one costs for the kind of label: Infinity where it would mislead.
  choose(label, gaps, ring, extra) {
    let [best, least] = [null, Infinity];
    for (const gap of gaps) {
      if (gap / 2 - STAYING >= least) break;
      for (const box of ring(gap)) {
        let cost = gap / 2 + box.cost - (box.key === label.key ? STAYING : 0);
        if (cost >= least || !this.isFree(box)) continue;
        cost += extra(box, box.tied && segment(...this.leader(box)));
        for (let k = 0; k < this.lines.length && cost < least; k++) {
          if (gapToLine(box, this.lines[k]) < 0) cost += this.lines[k].cost;
        }
        if (cost < least) [best, least] = [box, cost];
      }
    }
    label.key = best?.key;
    if (best) this.boxes.push(best);
    if (best?.tied) this.leaders.push(segment(...(best.leader = this.leader(best))));
    return best;
  }

  isFree(box) {
    return (
      Math.min(box.x - box.w, box.y - box.h, this.width - box.x - box.w, this.height - box.y - box.h) > 0 &&
      this.boxes.every((other) => gapToBox(box, other) > 1) &&
      this.dots.every((dot) => gapToBox(box, dot) > 1.5) &&
      this.leaders.every((leader) => gapToLine(box, leader) > 0.5)
    );
  }

  isBarred(tie) {
    return this.boxes.some((box) => gapToLine(box, tie) < 0.5);
  }

  atPoint(label, at, [towardsX, towardsY], size) {
    const own = spot(at);
    const others = this.dots.filter((dot) => gapToBox(dot, own) > 1.5);
    const ring = (gap) =>
      SIDES.map((side, k) => {
        const turned = 1 - side[0] * towardsX - side[1] * towardsY;
        return this.candidate(gap * SIDES.length + k, turned, at, side, gap, size);
      });
    return this.choose(label, label.leader ? [8, 14, 22, 34] : [CLOSE, 16, 25, 36, 50], ring, (box, tie) => {
      if (tie) {
        const passed = others.filter((dot) => gapToLine(dot, tie) < 2.5 || gapToBox(box, dot) < 10).length;
        const followed = this.lines.some((line) => runsAlong(tie, line));
        const crossed = this.arrows.filter((line) => crosses(tie, line) && gapToLine(own, line) > 1).length;
        return 20 * passed + 30 * this.isBarred(tie) + 8 * followed + 10 * crossed;
      }
      const nearer = (from) => others.some((dot) => gapToBox(from, dot) < gapToBox(from, own) + 2);
      return nearer(box) || nearer(spot([box.x, box.y])) ? Infinity : 0;
    });
  }

  arrowOf(name, at) {
    return this.arrows.find((line) => line.arrow === name && gapToLine(spot(at), line) < 0.5);
  }

  // An arrow that has the same two ends is the same vector, so it is no rival.
  onArrow(label, own, [towardsX, towardsY], size) {
    const same = (line) => Math.hypot(line.x - own.x, line.y - own.y, line.half - own.half) < 1 && runsAlong(line, own);
    const rivals = this.arrows.filter((line) => !same(line));
    const ring = (gap) =>
      SHARES.flatMap((share, k) => {
        const at = [own.x + share * own.half * own.ex, own.y + share * own.half * own.ey];
        if (gap > CLOSE && rivals.some((line) => gapToLine(spot(at), line) < 2.5)) return [];
        return [1, -1].map((sign) => {
          const side = [sign * own.ey, -sign * own.ex];
          const cost = 1 + k / 2 - side[0] * towardsX - side[1] * towardsY;
          return this.candidate(sign * (gap * SHARES.length + k), cost, at, side, gap, size, true);
        });
      });
    return this.choose(label, [CLOSE - 1, 12, 24], ring, (box, tie) => {
      // Its colour tells a name from the arrows of other colours, so only those of its own must be well away.
      const room = (line) => (line.tone === own.tone ? CLOSE + 2 : tie ? 1 : CLOSE - 1.1);
      if (rivals.some((line) => gapToLine(box, line) < room(line))) return Infinity;
      if (!tie) return 0;
      const crossed = rivals.filter((line) => crosses(tie, line));
      const misleads = crossed.length > 1 || crossed[0]?.tone === own.tone || this.isBarred(tie);
      return misleads ? Infinity : 5 * crossed.length;
    });
  }
}

function runsAlong(short, line) {
  return Math.abs(short.ex * line.ey - short.ey * line.ex) < 0.2 && gapToLine(spot([short.x, short.y]), line) < 2;
}

function crosses(a, b) {
  const [dx, dy, sine] = [b.x - a.x, b.y - a.y, Math.abs(a.ex * b.ey - a.ey * b.ex)];
  return Math.abs(dx * b.ey - dy * b.ex) < a.half * sine && Math.abs(dx * a.ey - dy * a.ex) < b.half * sine;
}

// Moves the panes together: by the slider, by dragging, or by playing.

const FRAMES_A_SECOND = 60;

class Player {
  constructor(element) {
    this.root = add(element, "div", { class: "vecmech-view" });
    this.bar = add(this.root, "div", { class: "bar" });
    this.button = add(this.bar, "button", { class: "jupyter-button" });
    this.slider = add(this.bar, "input", { type: "range", min: 0, step: 1 });
    this.position = add(this.bar, "span", { class: "position" });
    this.notes = add(this.root, "div", { class: "notes", role: "status" });
    this.body = add(this.root, "div");
    this.button.onclick = () => this.play(!this.playing);
    this.slider.oninput = () => this.grab(Number(this.slider.value));
    this.direction = 1;
  }

  load(scene) {
    const input = this.inputs?.[this.frame];
    this.scene = scene;
    for (const part of [this.notes, this.body, this.position]) part.replaceChildren();
    for (const note of scene.notes) add(this.notes, "p", {}, note[0].toUpperCase() + note.slice(1));
    this.bar.style.display = scene.rows ? "" : "none";
    if (!scene.rows) return;

    const frames = (this.frames = new Frames(scene));
    const grid = add(this.body, "div", { class: "panes" });
    const scheme = new DrawingPane(grid, scene.drawings[0], frames, false);
    const graphs = add(grid, "div", { class: "graphs" });
    const plans = scene.drawings.slice(1).map((drawing) => new DrawingPane(grid, drawing, frames, true));
    const numbers = add(this.body, "div", { class: "numbers" });
    const curves = scene.graphs.map((series) => new GraphPane(graphs, series, scene.input, frames));
    const readouts = scene.numbers.map((series) => new Readout(numbers, series, frames));
    this.panes = [scheme, ...plans, ...curves, ...readouts, new Readout(this.position, scene.input, frames)];
    this.apart = add(this.notes, "p", {}, scene.words.apart);
    this.inputs = frames.row(scene.input.row);
    this.slider.max = scene.count - 1;
    this.slider.setAttribute("aria-label", scene.input.name.join(""));

    this.onDrag(scheme.svg, (x, y) => this.frameUnder(scheme, x, y));
    for (const curve of curves) this.onDrag(curve.svg, (x) => curve.frameAt(x));
    this.show(input === undefined ? scene.start : this.best((frame) => Math.abs(this.inputs[frame] - input)));
    this.play(this.playing);
  }

  best(cost) {
    let [chosen, least] = [this.frame ?? 0, Infinity];
    for (let frame = 0; frame < this.scene.count; frame++) {
      if (cost(frame) < least) [chosen, least] = [frame, cost(frame)];
    }
    return chosen;
  }

  // A crank points at the pointer, and a slider comes nearest to it.
  frameUnder(pane, x, y) {
    return this.best((frame) => {
      const [anchorX, anchorY] = pane.point(this.scene.anchor, frame);
      if (!this.scene.turns) return Math.hypot(x - anchorX, y - anchorY);
      const apart = Math.atan2(anchorY - y, x - anchorX) - (this.inputs[frame] * Math.PI) / 180;
      const away = Math.abs(frame - this.frame); // it decides between the turns of a longer cycle
      return 1 - Math.cos(apart) + 1e-7 * Math.min(away, this.scene.count - away);
    });
  }

  onDrag(svg, frameAt) {
    svg.classList.add("draggable");
    add(svg, "title", {}, this.scene.words.drag);
    const move = (event) => {
      const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
      this.grab(frameAt(x, y));
    };
    svg.onpointerdown = (event) => {
      event.preventDefault();
      svg.setPointerCapture(event.pointerId);
      move(event);
    };
    svg.onpointermove = (event) => svg.hasPointerCapture(event.pointerId) && move(event);
  }

  grab(frame) {
    this.play(false);
    this.show(frame);
  }

  show(frame) {
    this.frame = Math.min(Math.max(frame, 0), this.scene.count - 1);
    this.slider.value = this.frame;
    this.apart.toggleAttribute("hidden", this.frames.row(this.scene.assembled)[this.frame] > 0);
    for (const pane of this.panes) pane.show(this.frame);
  }

  play(playing) {
    cancelAnimationFrame(this.request);
    this.playing = playing;
    this.button.textContent = this.scene.words?.[playing ? "pause" : "play"] ?? "";
    let last = performance.now();
    const tick = (now) => {
      if (!this.scene.rows) return;
      const steps = Math.round(((now - last) * FRAMES_A_SECOND) / 1000);
      if (steps > 0) {
        last = now;
        const count = this.scene.count;
        let next = this.frame + (this.scene.cyclic ? 1 : this.direction) * Math.min(steps, 6);
        if (this.scene.cyclic) next %= count;
        else if (next < 0 || next >= count) this.direction *= -1;
        this.show(next);
      }
      this.request = requestAnimationFrame(tick);
    };
    if (playing) this.request = requestAnimationFrame(tick);
  }
}

export default {
  render({ model, el }) {
    const player = new Player(el);
    const load = () => player.load(model.get("scene"));
    model.on("change:scene", load);
    load();
    return () => {
      model.off("change:scene", load);
      player.play(false);
    };
  },
};

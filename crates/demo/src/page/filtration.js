// The controls of the first step: the cloud, the scale and the bar that is picked.

/** @type {(bar: Bar) => string} */
const storyOf = ({ dim, birth, death, piece, cycle }) => {
  if (death === null) return "In the end all points form one piece, which never dies.";
  const [born, dies] = [birth, death].map((scale) => `ε\u00a0=\u00a0${brief(scale)}`);
  return [
    `This piece has ${counted(piece.length, "point")} when it dies at ${dies}, ` +
      "where the dark edge joins it to another piece.",
    `This loop of ${cycle.length} edges closes at ${born} and is filled in at ${dies}. ` +
      "Slide past its death to see the triangle that fills it.",
    `The marked triangle seals this void at ${born}. The dark tetrahedron fills it at ${dies}.`,
  ][dim];
};

{
  const PLAY_MILLISECONDS = 12000;
  const [slider, turn, tilt, ...layers] = ["scale", "turn", "tilt", "balls", "edges", "triangles"]
    .map((id) => find(id, HTMLInputElement));
  const [list, play] = [find("bar", HTMLSelectElement), find("play", HTMLButtonElement)];
  const complex = find("complex", HTMLCanvasElement);
  const [first] = LESSON.filtrations;
  /** @type {Scene} */
  const scene = { shape: first, frame: first.stops[0], picked: null };
  let playing = 0;

  const repaintComplex = painter(complex, (sheet) => {
    const [balls, edges, triangles] = layers.map((layer) => layer.checked);
    const angles = { turn: turn.valueAsNumber, tilt: tilt.valueAsNumber };
    drawComplex(sheet, scene, { balls, edges, triangles, ...angles });
  });
  const repaintBars = Object.entries({ barcode: drawBarcode, diagram: drawDiagram }).map(
    ([id, draw]) => {
      const canvas = find(id, HTMLCanvasElement);
      /** @type {Target[]} */
      let targets = [];
      canvas.addEventListener("click", (event) => pick(barAt(targets, event)));
      return painter(canvas, (sheet) => (targets = draw(sheet, scene)));
    },
  );

  /** @type {(frame: Frame) => void} */
  const show = (frame) => {
    scene.frame = frame;
    const { scale, betti, edges, triangles } = frame;
    betti.forEach((count, dim) => say(`betti${dim}`, count));
    const spoken = betti.map((count, dim) => `, ${DIM_NAMES[dim]} ${count}`);
    announce(slider, brief(scale), spoken.join(""));
    const points = counted(scene.shape.points.length, "point");
    say("simplices", `${points}, ${counted(edges, "edge")}, ${counted(triangles, "triangle")}`);
    for (const repaint of [repaintComplex, ...repaintBars]) repaint();
  };

  /** @type {(stop: number) => void} */
  const slideTo = (stop) => {
    slider.valueAsNumber = stop;
    show(scene.shape.stops[slider.valueAsNumber]);
  };

  const pause = () => {
    cancelAnimationFrame(playing);
    playing = 0;
    say("play", "Play");
  };

  /** @type {(bar: ?Bar) => void} */
  const pick = (bar) => {
    const { bars, stops, hint } = scene.shape;
    pause();
    scene.picked = bar;
    list.value = bar ? String(bars.indexOf(bar)) : "";
    say("story", bar ? storyOf(bar) : `${hint} Pick a bar to see it in the cloud.`);
    const frame = bar && !isAlive(bar, scene.frame.scale) ? bar.alive : scene.frame;
    slider.valueAsNumber = stops.findIndex((stop) => stop.scale >= frame.scale);
    show(frame);
  };

  /** @type {(index: number) => void} */
  const choose = (index) => {
    const shape = (scene.shape = LESSON.filtrations[index]);
    const spatial = shape.centre.length === 3;
    for (const part of document.querySelectorAll(".spatial")) {
      part.toggleAttribute("hidden", !spatial);
    }
    complex.classList.toggle("turns", spatial);
    find("note", HTMLElement).hidden = shape.note === null;
    say("note", `${shape.note ?? ""}.`);
    const csv = shape.points.map((point) => `${point}\n`).join("");
    find("save", HTMLAnchorElement).href = `data:text/csv,${encodeURIComponent(csv)}`;
    list.replaceChildren(new Option("Pick a bar…", ""));
    // Pieces are many and alike, so they come last.
    for (const dim of [1, 2, 0]) {
      shape.bars.forEach((bar, i) => {
        const life = `${brief(bar.birth)} to ${bar.death === null ? "∞" : brief(bar.death)}`;
        if (bar.dim === dim) list.add(new Option(`${DIM_NAMES[dim].slice(0, -1)} ${life}`, `${i}`));
      });
    }
    slider.max = String(shape.stops.length - 1);
    scene.frame = shape.stops[shape.start];
    pick(null);
  };

  play.addEventListener("click", () => {
    if (playing) return pause();
    const last = Number(slider.max);
    const from = slider.valueAsNumber === last ? 0 : slider.valueAsNumber;
    const began = performance.now();
    const step = () => {
      slideTo(from + Math.floor(((performance.now() - began) / PLAY_MILLISECONDS) * last));
      if (slider.valueAsNumber === last) pause();
      else playing = requestAnimationFrame(step);
    };
    say("play", "Pause");
    step();
  });
  slider.addEventListener("input", () => {
    pause();
    slideTo(slider.valueAsNumber);
  });
  list.addEventListener("change", () => {
    pick(list.value === "" ? null : scene.shape.bars[Number(list.value)]);
  });
  for (const control of [turn, tilt, ...layers]) control.addEventListener("input", repaintComplex);
  complex.addEventListener("pointerdown", (down) => {
    const [turned, tilted] = [turn.valueAsNumber, tilt.valueAsNumber];
    complex.setPointerCapture(down.pointerId);
    complex.onlostpointercapture = () => (complex.onpointermove = null);
    complex.onpointermove = ({ clientX, clientY }) => {
      turn.valueAsNumber = ((turned + (clientX - down.clientX) / 2 + 3780) % 360) - 180;
      tilt.valueAsNumber = tilted - (clientY - down.clientY) / 2;
      repaintComplex();
    };
  });
  offer("shapes", LESSON.filtrations.map((shape) => shape.name), choose);
  choose(0);
}


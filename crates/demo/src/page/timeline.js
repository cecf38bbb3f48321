// What the first two steps share: a slider that plays, Betti numbers, and bars that can be picked.

/**
 * `prefix` starts the ids of the controls. `shown` is called whenever the moment or the pick changes.
 * The function returned begins a course at a moment, with a bar picked or none.
 * @type {<M extends Moment, B extends Interval>(prefix: string, shown: (scene: Scene<M, B>) => void)
 *   => (scene: Scene<M, B>) => void}
 */
const timeline = (prefix, shown) => {
  const PLAY_MILLISECONDS = 12000;
  const slider = find(`${prefix}scale`, HTMLInputElement);
  const list = find(`${prefix}bar`, HTMLSelectElement);
  const play = find(`${prefix}play`, HTMLButtonElement);
  /** @type {Scene<any, any>} */
  let scene;
  let playing = 0;

  const repaints = Object.entries({ barcode: drawBarcode, diagram: drawDiagram }).map(
    ([id, draw]) => {
      const canvas = find(prefix + id, HTMLCanvasElement);
      /** @type {Target[]} */
      let targets = [];
      canvas.addEventListener("click", (event) => pick(barAt(targets, event)));
      return painter(canvas, (sheet) => (targets = draw(sheet, scene)));
    },
  );

  /** @type {(moment: Moment) => void} */
  const show = (moment) => {
    const { course, picked } = scene;
    const { scale, betti } = (scene.moment = moment);
    slider.valueAsNumber = course.stops.findIndex((stop) => stop.scale >= scale);
    betti.forEach((count, dim) => say(`${prefix}betti${dim}`, count));
    const spoken = betti.map((count, dim) => `, ${DIM_NAMES[dim]} ${count}`);
    announce(slider, brief(scale), spoken.join(""));
    list.value = picked ? String(course.bars.indexOf(picked)) : "";
    say(`${prefix}story`, picked ? course.story(picked) : course.hint);
    for (const repaint of repaints) repaint();
    shown(scene);
  };

  const pause = () => {
    cancelAnimationFrame(playing);
    playing = 0;
    say(play.id, "Play");
  };

  /** @type {(bar: ?Interval) => void} */
  const pick = (bar) => {
    pause();
    scene.picked = bar;
    show(bar && !isAlive(bar, scene.moment.scale) ? scene.course.alive(bar) : scene.moment);
  };

  play.addEventListener("click", () => {
    if (playing) return pause();
    const last = Number(slider.max);
    const from = slider.valueAsNumber === last ? 0 : slider.valueAsNumber;
    const began = performance.now();
    const step = () => {
      const stop = from + Math.floor(((performance.now() - began) / PLAY_MILLISECONDS) * last);
      show(scene.course.stops[Math.min(stop, last)]);
      if (stop >= last) pause();
      else playing = requestAnimationFrame(step);
    };
    say(play.id, "Pause");
    step();
  });
  slider.addEventListener("input", () => {
    pause();
    show(scene.course.stops[slider.valueAsNumber]);
  });
  list.addEventListener("change", () => {
    pick(list.value === "" ? null : scene.course.bars[Number(list.value)]);
  });

  return (first) => {
    const { bars, stops } = (scene = first).course;
    pause();
    list.replaceChildren(new Option("Pick a bar…", ""));
    // Pieces are many and alike, so they come last.
    for (const dim of [1, 2, 0]) {
      bars.forEach((bar, i) => {
        const life = `${brief(bar.birth)} to ${bar.death === null ? "∞" : brief(bar.death)}`;
        if (bar.dim === dim) list.add(new Option(`${DIM_NAMES[dim].slice(0, -1)} ${life}`, `${i}`));
      });
    }
    slider.max = String(stops.length - 1);
    show(first.moment);
  };
};


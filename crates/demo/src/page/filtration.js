// The controls of the first step: the cloud, its complex and how it is seen.

/** In the order of a filtration's complexes. */
const COMPLEXES = [
  {
    name: "Rips",
    measure: "Diameter",
    symbol: "ε",
    rule: "Rips fills a triangle as soon as its three edges are there, even over a gap. " +
      "Its scale is the balls’ diameter.",
  },
  {
    name: "Alpha",
    measure: "Radius",
    symbol: "ε/2",
    rule: "Alpha joins only Delaunay neighbours, and fills a triangle once its three balls share " +
      "a point. Its scale is their radius.",
  },
];

/** @type {(bar: Bar, measure: string) => string} */
const storyOf = ({ dim, birth, death, piece, cycle }, measure) => {
  if (death === null) return "In the end all points form one piece, which never dies.";
  const [born, dies] = [birth, death].map((scale) => `${measure}\u00a0${brief(scale)}`);
  return [
    `This piece has ${counted(piece.length, "point")} when it dies at ${dies}, ` +
      "where the dark edge joins it to another piece.",
    `This loop of ${cycle.length} edges closes at ${born} and is filled in at ${dies}. ` +
      "Slide past its death to see the triangle that fills it.",
    `The marked triangle seals this void at ${born}. The dark tetrahedron fills it at ${dies}.`,
  ][dim];
};

/**
 * The bar that stands for this one in the other complex, if any. The pieces are the same in both, a
 * loop goes by the edge that closes it, and of voids only the longest are matched.
 * @type {(bar: Bar, own: Bar[], others: Bar[]) => ?Bar}
 */
const counterpart = (bar, own, others) => {
  const [from, to] = [own, others].map((bars) => bars.filter(({ dim }) => dim === bar.dim));
  if (bar.dim === 1) return to.find(({ creator }) => `${creator}` === `${bar.creator}`) ?? null;
  const rank = from.indexOf(bar);
  return bar.dim === 0 || rank === 0 ? (to[rank] ?? null) : null;
};

{
  const [turn, tilt, ...layers] = ["turn", "tilt", "balls", "edges", "triangles"]
    .map((id) => find(id, HTMLInputElement));
  const complex = find("complex", HTMLCanvasElement);
  let [shape, kind] = [LESSON.filtrations[0], 0];
  /** @type {CloudScene} */
  let scene;

  const repaintComplex = painter(complex, (sheet) => {
    const [balls, edges, triangles] = layers.map((layer) => layer.checked);
    const angles = { turn: turn.valueAsNumber, tilt: tilt.valueAsNumber };
    drawComplex(sheet, shape, shape.complexes[kind], scene, { balls, edges, triangles, ...angles });
  });
  const begin = timeline("", (/** @type {CloudScene} */ now) => {
    scene = now;
    const sizes = scene.moment.frame.counts.map(
      ({ edges, triangles }) => `${counted(edges, "edge")}, ${counted(triangles, "triangle")}`,
    );
    say("simplices", `${counted(shape.complexes[kind].vertices, "point")}, ${sizes[kind]}`);
    const other = 1 - kind;
    say("rival", sizes[other] ? `${COMPLEXES[other].name} has ${sizes[other]}` : "");
    repaintComplex();
  });

  /** @type {(frame: Frame, picked: ?Bar, hint?: string) => void} */
  const present = (frame, picked, hint = shape.hint) => {
    const { name, measure, symbol, rule } = COMPLEXES[kind];
    const { bars, per_diameter: unit } = shape.complexes[kind];
    /** @type {(frame: Frame) => CloudMoment} */
    const moment = (frame) => ({ ...frame.counts[kind], scale: unit * frame.diameter, frame });
    for (const [id, text] of Object.entries({ name, measure, symbol, rule })) say(id, text);
    const course = {
      axis: `${measure} ${symbol}`,
      bars,
      stops: shape.stops.map(moment),
      hint: `${hint} Pick a bar to see it in the cloud.`,
      story: (/** @type {Bar} */ bar) => storyOf(bar, measure.toLowerCase()),
      alive: (/** @type {Bar} */ bar) => moment(bar.alive),
    };
    begin({ course, moment: moment(frame), picked });
  };

  /** @type {(index: number) => void} */
  const choose = (index) => {
    shape = LESSON.filtrations[index];
    const spatial = shape.centre.length === 3;
    for (const part of document.querySelectorAll(".spatial")) {
      part.toggleAttribute("hidden", !spatial);
    }
    complex.classList.toggle("turns", spatial);
    find("note", HTMLElement).hidden = shape.notes.length === 0;
    say("note", shape.notes.map((note) => `${note}.`).join(" "));
    offerTable("save", shape.points);
    if (!shape.complexes[kind]) kind = 0;
    find("kinds", HTMLElement).querySelectorAll("input").forEach((radio, i) => {
      Object.assign(radio, { checked: i === kind, disabled: !shape.complexes[i] });
    });
    present(shape.stops[shape.start], null);
  };

  offer("kinds", COMPLEXES.map(({ name }) => name), (index) => {
    const { course, moment, picked } = scene;
    kind = index;
    const same = picked && counterpart(picked, course.bars, shape.complexes[kind].bars);
    const lost = `The bar that you had picked has no clear match in ${COMPLEXES[kind].name}.`;
    present(moment.frame, same, picked && !same ? lost : shape.hint);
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


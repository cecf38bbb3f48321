// Draws a cloud with its balls, edges and triangles, and the feature that was picked.

/**
 * One complex at one size of ball. `frame` has the other complex too.
 * @typedef {Moment & Counts & {frame: Frame}} CloudMoment
 * @typedef {Scene<CloudMoment, Bar>} CloudScene
 * How the complex is seen. Angles are in degrees, and move only a cloud in space.
 * @typedef {{balls: boolean, edges: boolean, triangles: boolean, turn: number, tilt: number}} View
 */

/**
 * Each point as pixel x, pixel y and a nearness from −1 to 1, and the pixels to the cloud's reach.
 * @type {(sheet: Sheet, shape: Filtration, view: View) => {spots: number[][], zoom: number}}
 */
const project = ({ width, height }, { points, centre, reach, stops }, view) => {
  const [turn, tilt] = [view.turn, view.tilt].map((degrees) => (degrees * Math.PI) / 180);
  /** @type {(a: number, b: number, angle: number) => number[]} */
  const rotate = (a, b, angle) => [
    a * Math.cos(angle) - b * Math.sin(angle),
    a * Math.sin(angle) + b * Math.cos(angle),
  ];
  const units = points.map((point) => {
    const [x, y, z] = point.map((value, axis) => (value - centre[axis]) / reach);
    if (z === undefined) return [x, y, 0.5];
    const [right, back] = rotate(x, y, turn);
    return [right, ...rotate(back, z, -tilt)];
  });
  // A handful of points is about its balls, so they get room to grow.
  const margin = points.length < 10 ? stops[stops.length - 1].diameter / reach / 2 : 0.17;
  // A cloud in space keeps its size while it turns.
  const [across, up] = [0, 1].map((axis) =>
    margin + (centre.length === 3 ? 0.93 : Math.max(0.3, ...units.map((u) => Math.abs(u[axis])))),
  );
  const zoom = Math.min(width / across, height / up) / 2;
  const spots = units.map(([x, y, z]) => [width / 2 + zoom * x, height / 2 - zoom * y, z]);
  return { spots, zoom };
};

/**
 * @type {(sheet: Sheet, shape: Filtration, drawing: Drawing, scene: CloudScene, view: View) => void}
 */
const drawComplex = (sheet, shape, drawing, { moment, picked }, view) => {
  const { pen, em } = sheet;
  const { spots, zoom } = project(sheet, shape, view);
  const edges = drawing.edges.slice(0, moment.edges);
  if (view.balls) {
    const radius = (zoom * (moment.frame.diameter / shape.reach)) / 2;
    for (const spot of spots) disc(pen, spot, radius, "#a9d1ef55");
  }
  if (view.triangles) {
    // Triangles overlap, except those of alpha in the plane, which would be faint.
    const opacity = drawing === shape.complexes[0] || shape.centre.length === 3 ? "66" : "bb";
    for (const corners of drawing.triangles.slice(0, moment.drawn)) {
      polygon(pen, corners.map((i) => spots[i]), `#f3d98b${opacity}`);
    }
  }
  if (view.edges) {
    // Edges fade as they crowd, and with depth.
    const strength = Math.min(0.9, 12 / Math.sqrt(edges.length)) * (picked ? 0.6 : 1);
    for (const [a, b] of edges) {
      pen.globalAlpha = strength * (0.62 + 0.19 * (spots[a][2] + spots[b][2]));
      line(pen, [spots[a], spots[b]], "#44546a", em * (edges.length < 150 ? 0.11 : 0.07));
    }
    pen.globalAlpha = 1;
  }
  const size = em * (spots.length < 60 ? 0.24 : 0.18);
  for (const spot of spots) {
    pen.globalAlpha = Math.min(1, 0.75 + 0.45 * spot[2]);
    disc(pen, spot, size * (1 + 0.3 * spot[2]), INK);
  }
  pen.globalAlpha = 1;
  if (picked) drawFeature(sheet, picked, moment.scale, spots);
};

/**
 * Solid while it lives, and dashed before and after.
 * @type {(sheet: Sheet, bar: Bar, scale: number, spots: number[][]) => void}
 */
const drawFeature = ({ pen, em }, bar, scale, spots) => {
  const colour = DIM_COLOURS[bar.dim];
  /** @type {(points: number[]) => number[][]} */
  const sides = (points) => points.flatMap((a, i) => points.slice(0, i).map((b) => [a, b]));
  /** @type {(edges: number[][], colour: string, width: number, present: boolean) => void} */
  const light = (edges, colour, width, present) => {
    const segments = edges.map(([a, b]) => [spots[a], spots[b]]);
    for (const ends of segments) line(pen, ends, "#ffffffcc", width + 0.2 * em);
    for (const ends of segments) line(pen, ends, colour, width, present ? [] : [width, width]);
  };
  const dead = bar.death !== null && bar.death <= scale;
  if (dead && bar.dim === 1) polygon(pen, bar.destroyer.map((i) => spots[i]), `${colour}55`);
  if (dead || bar.dim !== 1) light(sides(bar.destroyer), INK, 0.16 * em, dead);
  light(bar.dim === 1 ? bar.cycle : sides(bar.creator), colour, 0.3 * em, isAlive(bar, scale));
  for (const point of [bar.piece, bar.cycle.flat(), bar.creator][bar.dim]) {
    disc(pen, spots[point], 0.42 * em, "#fff");
    disc(pen, spots[point], 0.33 * em, colour);
  }
};


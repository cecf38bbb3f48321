// Draws the barcode and the diagram. Both return where each bar went, so that it can be picked.

/**
 * @typedef {{bar: Interval, left: number, right: number, level: number, thickness: number}} Target
 * @typedef {{scale: number, betti: number[]}} Moment
 */
/**
 * A filtration from start to end, and what to say of it. `alive` gives a moment in a bar's life.
 * @template M, B
 * @typedef {{axis: string, bars: B[], stops: M[], hint: string, story: (bar: B) => string,
 *   alive: (bar: B) => M}} Course
 */
/**
 * What the three pictures of a step show.
 * @template [M=Moment], [B=Interval]
 * @typedef {{course: Course<M, B>, moment: M, picked: ?B}} Scene
 */

const DIM_NAMES = ["Pieces", "Loops", "Voids"];
const SHADED = "#fbf0cf";

/** @type {(bar: Interval, scale: number) => boolean} */
const isAlive = (bar, scale) => bar.birth <= scale && scale < (bar.death ?? Infinity);

/** @type {(course: {stops: Moment[]}) => number} */
const lastScale = ({ stops }) => stops[stops.length - 1].scale;

/** @type {(sheet: Sheet, scene: Scene) => Target[]} */
const drawBarcode = (sheet, { course, moment, picked }) => {
  const { pen, width, height, em } = sheet;
  const [end, bottom] = [lastScale(course), height - 3 * em];
  const x = linear(end, 1.8 * em, width - overhang(sheet, end));
  const bands = moment.betti.map((_, dim) => course.bars.filter((bar) => bar.dim === dim));
  // Pieces are many, so a band's height grows slowly with its number of bars.
  const weights = bands.map((bars) => 2 + Math.sqrt(bars.length));
  const unit = (bottom - 0.8 * em) / weights.reduce((sum, weight) => sum + weight);
  /** @type {Target[]} */
  const targets = [];
  let top = 0.8 * em;
  bands.forEach((bars, dim) => {
    const room = unit * weights[dim];
    line(pen, [[x(0), top], [x(end), top]], RULE);
    writeUpwards(pen, DIM_NAMES[dim], [0.6 * em, top + room / 2], INK);
    // Long bars matter most, so they get thicker rows.
    const lengths = bars.map((bar) => ((bar.death ?? end) - bar.birth) / end);
    const rows = lengths.map((length) => 0.02 + Math.min(length, 0.8) ** 2);
    const total = rows.reduce((sum, row) => sum + row, 0);
    let level = top + 0.4 * em;
    bars.forEach((bar, i) => {
      const row = Math.min(1.3 * em, ((room - 0.8 * em) * rows[i]) / total);
      const thickness = Math.min(0.7 * row, 0.6 * em);
      const [left, right] = [x(bar.birth), Math.max(x(bar.death ?? end), x(bar.birth) + 1.5)];
      const y = level + row / 2;
      pen.globalAlpha = isAlive(bar, moment.scale) ? 1 : 0.42;
      line(pen, [[left, y], [right, y]], DIM_COLOURS[dim], thickness);
      if (bar.death === null) {
        const arrow = [[right, y - 0.4 * em], [right + 0.6 * em, y], [right, y + 0.4 * em]];
        polygon(pen, arrow, DIM_COLOURS[dim]);
      }
      targets.push({ bar, left, right, level: y, thickness });
      level += row;
    });
    pen.globalAlpha = 1;
    top += room;
  });
  for (const { bar, left, right, level, thickness } of targets.filter((t) => t.bar === picked)) {
    const inside = Math.max(thickness - 1, 3);
    line(pen, [[left - 2, level], [right + 2, level]], INK, inside + 4);
    line(pen, [[left, level], [right, level]], DIM_COLOURS[bar.dim], inside);
  }
  bottomAxis(sheet, x, end, bottom, course.axis);
  line(pen, [[x(moment.scale), 0], [x(moment.scale), bottom]], INK, 0.12 * em);
  return targets;
};

/** @type {(sheet: Sheet, scene: Scene) => Target[]} */
const drawDiagram = (sheet, { course, moment, picked }) => {
  const { pen, em } = sheet;
  const { scale } = moment;
  // The room above the last scale is for the bar that never dies.
  const end = 1.04 * lastScale(course);
  const { x, y } = plane(sheet, end, (x, y) => {
    const corner = [[x(0), y(scale)], [x(scale), y(scale)], [x(scale), y(end)]];
    polygon(pen, [...corner, [x(0), y(end)]], SHADED);
    line(pen, corner, INK, 0.12 * em);
  });
  line(pen, [[x(0), y(end)], [x(end), y(end)]], SOFT, 1, [3, 4]);
  write(pen, "never dies", [x(end), y(end) - 0.7 * em], "right");
  moment.betti.forEach((_, dim) => {
    const [left, level] = [x(end) - 5 * em, y(0) - (moment.betti.length - dim) * 1.4 * em];
    mark(pen, dim, [left, level], 0.32 * em);
    write(pen, DIM_NAMES[dim], [left + 0.8 * em, level], "left");
  });
  const targets = course.bars.map((bar) => {
    const [left, level] = [x(bar.birth), y(bar.death ?? end)];
    const alive = isAlive(bar, scale);
    pen.globalAlpha = alive ? 1 : 0.42;
    mark(pen, bar.dim, [left, level], (alive ? 0.36 : 0.27) * em);
    return { bar, left, right: left, level, thickness: 0 };
  });
  pen.globalAlpha = 1;
  for (const { bar, left, level } of targets.filter(({ bar }) => bar === picked)) {
    disc(pen, [left, level], 0.78 * em, INK);
    disc(pen, [left, level], 0.62 * em, "#fff");
    mark(pen, bar.dim, [left, level], 0.36 * em);
  }
  return targets;
};

/** The nearest bar within a fingertip. @type {(targets: Target[], event: MouseEvent) => ?Interval} */
const barAt = (targets, { offsetX, offsetY }) => {
  let [nearest, least] = [/** @type {?Interval} */ (null), 24];
  for (const { bar, left, right, level } of targets) {
    const gap = Math.hypot(Math.max(left - offsetX, 0, offsetX - right), level - offsetY);
    if (gap < least) [nearest, least] = [bar, gap];
  }
  return nearest;
};


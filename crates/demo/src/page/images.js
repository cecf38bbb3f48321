// The second step: a level rises through an image.

/** @typedef {Scene<Moment & Level, PixelBar>} FloodScene */

/** @type {(bar: PixelBar) => string} */
const pixelStory = ({ dim, birth, death }) => {
  if (death === null) return `The lowest pixel starts this piece at level ${birth}. It never dies.`;
  return [
    `This piece is born at its lowest pixel, at level ${birth}. It dies at level ${death}, ` +
      "where a pass joins it to a piece that is at least as old.",
    `This loop closes at level ${birth}, at the pixel marked “born”. It dies at level ${death}, ` +
      "when the last pixel of its hole is covered.",
  ][dim];
};

/** @type {(sheet: Sheet, flood: Flood, scene: FloodScene, covered: boolean) => void} */
const drawImage = (sheet, { rows }, { course, moment, picked }, covered) => {
  const { pen, width, height, em } = sheet;
  const white = lastScale(course);
  // Whole pixels of the screen, so that no seams show.
  const room = Math.min(width, height - 3 * em) * devicePixelRatio;
  const cell = Math.floor(room / rows.length) / devicePixelRatio;
  const side = cell * rows.length;
  const left = Math.floor(((width - side) / 2) * devicePixelRatio) / devicePixelRatio;
  /** @type {(row: number, column: number) => number[]} */
  const at = (row, column) => [left + column * cell, row * cell];
  /** @type {(value: number | undefined) => boolean} */
  const isIn = (value) => covered && value !== undefined && value <= moment.scale;
  /** @type {(value: number) => string} */
  const colour = (value) =>
    (isIn(value) ? WATER : GREYS)[Math.round((value / white) * (GREYS.length - 1))];

  rows.forEach((values, i) => values.forEach((value, j) => {
    const [x, y] = at(i, j);
    pen.fillStyle = colour(value);
    pen.fillRect(x, y, cell + 0.5, cell + 0.5);
  }));
  // The shore, for those who cannot tell the blue from the grey.
  pen.lineCap = "square";
  rows.forEach((values, i) => values.forEach((value, j) => {
    const beyond = [rows[i - 1]?.[j], values[j + 1], rows[i + 1]?.[j], values[j - 1]];
    const corners = [at(i, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j), at(i, j)];
    beyond.forEach((other, k) => {
      if (isIn(value) && !isIn(other)) line(pen, corners.slice(k, k + 2), INK, 0.13 * em);
    });
  }));
  pen.lineCap = "butt";
  const key = Array.from({ length: white + 1 }, (_, value) => colour(value));
  const labels = [0, white / 2, white].map(brief);
  colourBar(sheet, key, labels, [left + em, side + 0.6 * em], side - 2 * em);

  if (!picked) return;
  const ends = /** @type {const} */ ([["born", picked.birth_pixel], ["dies", picked.death_pixel]]);
  for (const [name, pixel] of ends) {
    if (!pixel) continue;
    const [i, j] = pixel;
    const ink = name === "born" ? DIM_COLOURS[picked.dim] : INK;
    const square = [at(i, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j), at(i, j), at(i, j + 1)];
    line(pen, square, "#fff", 0.5 * em);
    line(pen, square, ink, 0.24 * em);
    // The two pixels may touch, so each label goes on the side away from the other.
    const [birthRow, deathRow] = [picked.birth_pixel[0], picked.death_pixel?.[0] ?? Infinity];
    const above = (name === "born") === birthRow <= deathRow;
    const [x, y] = at(i + 0.5, j + 0.5);
    const [across, up] = [1.6 * em, 0.7 * em];
    const level = y + (above ? -1 : 1) * (cell / 2 + 1.1 * em);
    const fits = up < level && level < side;
    const beside = x + (x < width / 2 ? 1 : -1) * (1.5 * cell + 2 * em);
    const centre = fits
      ? [Math.min(Math.max(x, across), width - across), level]
      : [beside, Math.max(y, up)];
    pen.fillStyle = "#fff";
    pen.fillRect(centre[0] - across, centre[1] - up, 2 * across, 2 * up);
    write(pen, name, centre, "center", INK);
  }
};

{
  const covered = find("covered", HTMLInputElement);
  let flood = LESSON.images[0];
  /** @type {FloodScene} */
  let scene;

  const repaint = painter(find("image", HTMLCanvasElement), (sheet) => {
    drawImage(sheet, flood, scene, covered.checked);
  });
  const begin = timeline("image-", (/** @type {FloodScene} */ now) => {
    scene = now;
    const all = counted(flood.rows.length ** 2, "pixel");
    say("pixels", `${scene.moment.pixels} of ${all} covered`);
    repaint();
  });

  /** @type {(index: number) => void} */
  const choose = (index) => {
    flood = LESSON.images[index];
    offerTable("image-save", flood.rows);
    const stops = flood.stops.map((stop, scale) => ({ ...stop, scale }));
    const course = {
      axis: "Level",
      bars: flood.bars,
      stops,
      hint: `${flood.hint} Pick a bar to see its pixels.`,
      story: pixelStory,
      alive: (/** @type {PixelBar} */ bar) => stops[bar.birth],
    };
    begin({ course, moment: stops[flood.start], picked: null });
  };

  covered.addEventListener("input", repaint);
  offer("images", LESSON.images.map((image) => image.name), choose);
  choose(0);
}


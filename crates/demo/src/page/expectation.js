// The third step: diagrams pile up, a density forms, and its coefficients thin out.

{
  const { window: end, decades, taus, diagrams, samples } = LESSON.expectation;
  const [size, tau] = ["size", "tau"].map((id) => find(id, HTMLInputElement));
  const KEPT = "#225ea8";
  let smooth = false;
  const sample = () => samples[size.valueAsNumber];
  const fit = () => (smooth ? sample().smooth : sample().single)[tau.valueAsNumber];

  const repaintPile = painter(find("pile", HTMLCanvasElement), (sheet) => {
    const { pen, em } = sheet;
    const { size: count, last_cloud: cloud } = sample();
    const { x, y } = plane(sheet, end);
    pen.globalAlpha = Math.min(0.7, 1.6 / count ** 0.35);
    for (const dots of diagrams.slice(0, count - 1)) scatter(pen, dots, x, y, 0.15 * em, "#44546a");
    pen.globalAlpha = 1;
    scatter(pen, diagrams[count - 1], x, y, 0.34 * em, "#fff");
    scatter(pen, diagrams[count - 1], x, y, 0.27 * em, DIM_COLOURS[1]);
    // The newest cloud goes in the empty half, below the diagonal.
    const across = linear(1, x(0.69 * end), x(0.815 * end));
    const up = linear(1, y(0.26 * end), y(0.385 * end));
    scatter(pen, cloud, across, up, 0.11 * em, DIM_COLOURS[1]);
    write(pen, `Cloud ${count} and its loops`, [x(0.98 * end), y(0) - em], "right");
  });

  const repaintDensity = painter(find("density", HTMLCanvasElement), (sheet) => {
    const { pen, em } = sheet;
    const { x, y } = drawMap(sheet, fit().map, end, AMOUNT);
    const [left, top] = [x(0.39 * end), y(0) - 2.8 * em];
    colourBar(sheet, AMOUNT, powersOfTen(decades), [left, top], x(0.93 * end) - left);
    if (!fit().map.includes("-")) return;
    mark(pen, 0, [left + 0.4 * em, top - em], 0.47 * em, NEGATIVE);
    write(pen, "negative", [left + 1.2 * em, top - em], "left");
  });

  const fits = samples.flatMap((one) => [...one.single, ...one.smooth]);
  const most = Math.max(...fits.map((one) => one.unthresholded));
  const repaintCoefficients = painter(find("coefficients", HTMLCanvasElement), (sheet) => {
    const { pen, width, height, em } = sheet;
    const { kept, unthresholded } = fit();
    const bottom = height - 3 * em;
    const columns = Math.ceil(Math.sqrt((most * width) / (bottom - em))) + 1;
    const side = width / columns;
    for (let i = 0; i < unthresholded; i++) {
      const [column, row] = [i % columns, Math.floor(i / columns) + 1];
      pen.fillStyle = i < kept ? KEPT : RULE;
      pen.fillRect(column * side, bottom - row * side, 0.8 * side, 0.8 * side);
    }
    [[KEPT, "kept"], [RULE, "dropped"]].forEach(([colour, name], i) => {
      mark(pen, 0, [(0.4 + 4.5 * i) * em, bottom + 1.4 * em], 0.47 * em, colour);
      write(pen, name, [(1.2 + 4.5 * i) * em, bottom + 1.4 * em], "left");
    });
    write(pen, "one square each", [width, bottom + 1.4 * em], "right");
  });

  const show = () => {
    const { kept, unthresholded, mass, compression } = fit();
    announce(size, sample().size);
    announce(tau, taus[tau.valueAsNumber]);
    say("piled", `${counted(sample().loops, "loop")} from ${counted(sample().size, "cloud")}`);
    const [some, all] = [kept, unthresholded].map((count) => count.toLocaleString("en"));
    say("kept", `${some} kept of ${all}`);
    say("mass", mass.toFixed(1));
    say("compression", percent(compression));
    for (const repaint of [repaintPile, repaintDensity, repaintCoefficients]) repaint();
  };

  Object.assign(size, { max: samples.length - 1, value: samples.length - 3 });
  Object.assign(tau, { max: taus.length - 1, value: 2 });
  for (const slider of [size, tau]) slider.addEventListener("input", show);
  offer("estimator", ["One grid, as in the paper", "Coarse to fine, the default"], (index) => {
    smooth = index === 1;
    show();
  });
  show();
}


// The fourth step: the five classes of orbit, the quiz and the classifier's record.

/** @type {(sheet: Sheet, orbit: Dots) => void} */
const drawOrbit = ({ pen, width, height }, orbit) => {
  const [x, y] = [linear(1, 2, width - 2), linear(1, height - 2, 2)];
  const corners = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]];
  line(pen, corners.map(([i, j]) => [x(i), y(j)]), RULE);
  scatter(pen, orbit, x, y, width / 150, INK);
};

/** @type {(parent: Element, label: string) => HTMLCanvasElement} */
const addPicture = (parent, label) =>
  Object.assign(add(parent, "canvas"), { role: "img", ariaLabel: label });

// The gallery.
{
  const { window: end, decades, classes } = LESSON.orbits;
  let evidence = false;
  const repaints = classes.map((one) => {
    const figure = add(find("classes", HTMLElement), "figure");
    const title = add(add(figure, "figcaption"), "strong");
    add(title, "i", "r");
    title.append(` = ${one.r}`);
    const orbit = addPicture(figure, `An orbit with r = ${one.r}`);
    orbit.className = "orbit";
    painter(orbit, (sheet) => drawOrbit(sheet, one.orbit));
    return painter(addPicture(figure, `The map of loops for r = ${one.r}`), (sheet) =>
      drawMap(sheet, evidence ? one.evidence : one.density, end, evidence ? SIGNED : AMOUNT),
    );
  });
  const repaintKey = painter(find("map-key", HTMLCanvasElement), (sheet) => {
    const { pen, width, em } = sheet;
    const title = evidence ? "Correlation with the class" : "Loops per orbit and unit area";
    const labels = evidence ? ["−1", "against", "0", "for", "1"] : powersOfTen(decades);
    write(pen, title, [width / 2, 0.7 * em]);
    colourBar(sheet, evidence ? SIGNED : AMOUNT, labels, [em, 1.6 * em], width - 2 * em);
  });
  /** @type {(index: number) => void} */
  const choose = (index) => {
    evidence = index === 1;
    const story = evidence
      ? "Orbits with more loops in a red region tend to be given this class, and those with more " +
        "in a blue region another. The classifier reads the pieces too, which are not shown."
      : "Above, one orbit of each class. Below, the class's expected diagram, up to scale " +
        `${end}. A hole that most orbits share stands out far above the diagonal.`;
    say("map-story", story);
    for (const repaint of [...repaints, repaintKey]) repaint();
  };
  offer("view", ["Expected diagram", "What speaks for each class"], choose);
  choose(0);
}

// The quiz.
{
  const { window: end, training, classes, questions } = LESSON.orbits;
  let [number, answered] = [0, false];
  const score = { asked: 0, reader: 0, classifier: 0 };
  const repaints = [
    painter(find("mystery", HTMLCanvasElement), (sheet) => {
      drawOrbit(sheet, questions[number].orbit);
    }),
    painter(find("mystery-loops", HTMLCanvasElement), (sheet) => {
      const { loops } = questions[number];
      // No loop is cut off here, so the axes grow when they must.
      const { x, y } = plane(sheet, Math.max(end, 1.05 * Math.max(...loops)));
      scatter(sheet.pen, loops, x, y, 0.2 * sheet.em, `${DIM_COLOURS[1]}aa`);
    }),
  ];
  const buttons = classes.map(() => add(find("guesses", HTMLElement), "button"));

  /** @type {(guess: ?number) => void} */
  const show = (guess) => {
    const { truth, predicted, probabilities } = questions[number];
    answered = guess !== null;
    buttons.forEach((button, i) => {
      button.replaceChildren();
      add(button, "span", `r = ${classes[i].r}${answered && i === truth ? " ✓" : ""}`);
      add(button, "span", answered ? percent(probabilities[i]) : "");
      button.style.setProperty("--share", percent(answered ? probabilities[i] : 0));
      button.classList.toggle("truth", answered && i === truth);
      button.ariaDisabled = String(answered);
    });
    say("question", `${number + 1} of ${questions.length}`);
    for (const repaint of repaints) repaint();
    if (guess === null) return say("verdict", "Guess, and see the classifier's probabilities.");
    score.asked += 1;
    score.reader += Number(guess === truth);
    score.classifier += Number(predicted === truth);
    const [right, said, its] = [truth, guess, predicted].map((i) => classes[i].r);
    say(
      "verdict",
      `It was ${right}. You said ${said}, and the classifier said ${its}.\n` +
        `You ${score.reader}/${score.asked}, classifier ${score.classifier}/${score.asked}`,
    );
  };
  buttons.forEach((button, i) => button.addEventListener("click", () => answered || show(i)));
  find("next", HTMLButtonElement).addEventListener("click", () => {
    number = (number + 1) % questions.length;
    show(null);
  });
  say("training", training);
  show(null);
}

// The confusion matrix.
{
  const { held_out: heldOut, classes, confusion, accuracy } = LESSON.orbits;
  const table = find("confusion", HTMLTableElement);
  const caption = find("accuracy", HTMLElement);
  add(caption, "strong", `${percent(accuracy)} right`);
  caption.append(` on ${heldOut} unseen orbits of each class`);
  const [above, names] = [table.insertRow(), table.insertRow()];
  Object.assign(add(above, "th", "True r"), { rowSpan: 2, scope: "col" });
  add(above, "th", "The classifier's answer").colSpan = classes.length;
  for (const { r } of classes) add(names, "th", `${r}`).scope = "col";
  confusion.forEach((counts, truth) => {
    const row = table.insertRow();
    add(row, "th", `${classes[truth].r}`).scope = "row";
    for (const count of counts) {
      add(row, "td", `${count}`).style.setProperty("--share", percent(count / heldOut));
    }
  });
}

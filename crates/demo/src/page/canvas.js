// Sharp canvases, marks and axes.

/**
 * A cleared canvas. Lengths are in CSS pixels, and `em` is the size of its text.
 * @typedef {{pen: CanvasRenderingContext2D, width: number, height: number, em: number}} Sheet
 * From values to pixels.
 * @typedef {(value: number) => number} Scale
 */

/** @type {(name: string) => string} */
const themed = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);
const [INK, SOFT, RULE] = ["--ink", "--soft", "--rule"].map(themed);
const DIM_COLOURS = ["--dim0", "--dim1", "--dim2"].map(themed);

/**
 * Paints a canvas whenever its size changes. The function returned asks for it to be painted again.
 * @type {(canvas: HTMLCanvasElement, paint: (sheet: Sheet) => void) => () => void}
 */
const painter = (canvas, paint) => {
  let request = 0;
  const draw = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    const pen = canvas.getContext("2d");
    const { fontSize, fontFamily } = getComputedStyle(canvas);
    const em = parseFloat(fontSize) * (width < 310 ? 0.74 : 0.85);
    if (!pen || width < 8 * em || height < 2 * em) return;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(canvas.width / width, canvas.height / height);
    pen.font = `${em}px ${fontFamily}`;
    pen.textBaseline = "middle";
    pen.lineJoin = "round";
    paint({ pen, width, height, em });
  };
  new ResizeObserver(draw).observe(canvas);
  return () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(draw);
  };
};

/** @type {(pen: CanvasRenderingContext2D, corners: number[][]) => void} */
const trace = (pen, corners) => {
  pen.beginPath();
  for (const [x, y] of corners) pen.lineTo(x, y);
};

/**
 * @type {(pen: CanvasRenderingContext2D, corners: number[][], colour: string, width?: number,
 *   dashes?: number[]) => void}
 */
const line = (pen, corners, colour, width = 1, dashes = []) => {
  trace(pen, corners);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
};

/** @type {(pen: CanvasRenderingContext2D, corners: number[][], colour: string) => void} */
const polygon = (pen, corners, colour) => {
  trace(pen, corners);
  pen.fillStyle = colour;
  pen.fill();
};

/** @type {(pen: CanvasRenderingContext2D, at: number[], radius: number, colour: string) => void} */
const disc = (pen, [x, y], radius, colour) => {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
};

/**
 * Each dimension has a shape as well as a colour: a square, a disc, a triangle.
 * @type {(pen: CanvasRenderingContext2D, dim: number, at: number[], size: number,
 *   colour?: string) => void}
 */
const mark = (pen, dim, [x, y], size, colour = DIM_COLOURS[dim]) => {
  const half = 0.85 * size;
  pen.fillStyle = colour;
  if (dim === 0) pen.fillRect(x - half, y - half, 2 * half, 2 * half);
  if (dim === 1) disc(pen, [x, y], size, colour);
  if (dim === 2) {
    const corners = [[0, -1.4], [1.25, 0.8], [-1.25, 0.8]];
    polygon(pen, corners.map(([i, j]) => [x + i * size, y + j * size]), colour);
  }
};

/**
 * @type {(pen: CanvasRenderingContext2D, text: string, at: number[], align?: CanvasTextAlign,
 *   colour?: string) => void}
 */
const write = (pen, text, [x, y], align = "center", colour = SOFT) => {
  pen.textAlign = align;
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
};

/** @type {(pen: CanvasRenderingContext2D, text: string, at: number[], colour?: string) => void} */
const writeUpwards = (pen, text, [x, y], colour = SOFT) => {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  write(pen, text, [0, 0], "center", colour);
  pen.restore();
};

/** @type {(end: number, from: number, to: number) => Scale} */
const linear = (end, from, to) => (value) => from + (value / end) * (to - from);

/** Round values from 0 to `end`. @type {(end: number) => number[]} */
const ticks = (end) => {
  const unit = 10 ** Math.floor(Math.log10(end / 5));
  const step = unit * ([1, 2, 5].find((k) => k * unit > end / 5) ?? 10);
  return Array.from({ length: Math.floor(end / step + 1e-9) + 1 }, (_, i) => i * step);
};

/** @type {(sheet: Sheet, end: number) => number} */
const labelWidth = ({ pen }, end) =>
  Math.max(...ticks(end).map((tick) => pen.measureText(brief(tick)).width));

/** The room that the last label needs. @type {(sheet: Sheet, end: number) => number} */
const overhang = (sheet, end) => Math.max(sheet.em, labelWidth(sheet, end) / 2 + 1);

/** @type {(sheet: Sheet, x: Scale, end: number, level: number, name: string) => void} */
const bottomAxis = ({ pen, em }, x, end, level, name) => {
  line(pen, [[x(0), level], [x(end), level]], SOFT);
  for (const tick of ticks(end)) {
    line(pen, [[x(tick), level], [x(tick), level + 0.3 * em]], SOFT);
    write(pen, brief(tick), [x(tick), level + em]);
  }
  write(pen, name, [x(end / 2), level + 2.2 * em]);
};

/**
 * Draws the axes and the diagonal of the birth-death plane, over what `fill` paints.
 * @type {(sheet: Sheet, end: number, fill?: (x: Scale, y: Scale) => void) => {x: Scale, y: Scale}}
 */
const plane = (sheet, end, fill = () => {}) => {
  const { pen, width, height, em } = sheet;
  const [left, bottom] = [labelWidth(sheet, end) + 2 * em, height - 3 * em];
  const side = Math.min(width - left - overhang(sheet, end), bottom - 1.3 * em);
  const [x, y] = [linear(end, left, left + side), linear(end, bottom, bottom - side)];
  pen.save();
  pen.beginPath();
  pen.rect(left, bottom - side, side, side);
  pen.clip();
  fill(x, y);
  pen.restore();
  polygon(pen, [[x(0), y(0)], [x(end), y(end)], [x(end), y(0)]], "#f4f6f8");
  line(pen, [[x(0), y(end)], [x(0), y(0)], [x(end), y(end)]], SOFT);
  bottomAxis(sheet, x, end, bottom, "Birth");
  for (const tick of ticks(end)) {
    line(pen, [[left, y(tick)], [left - 0.3 * em, y(tick)]], SOFT);
    write(pen, brief(tick), [left - 0.5 * em, y(tick)], "right");
  }
  writeUpwards(pen, "Death", [0.6 * em, y(end / 2)]);
  return { x, y };
};

/**
 * @type {(pen: CanvasRenderingContext2D, dots: Dots, x: Scale, y: Scale, radius: number,
 *   colour: string) => void}
 */
const scatter = (pen, dots, x, y, radius, colour) => {
  for (let i = 0; i < dots.length; i += 2) disc(pen, [x(dots[i]), y(dots[i + 1])], radius, colour);
};


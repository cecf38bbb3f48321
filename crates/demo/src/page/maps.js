// Shaded maps of the birth-death plane, and their colour bars.

/** From the lowest value to the highest, as in picture.rs. */
const SHADES = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXY";
/** Dark and warm, which no shade of a density is, even to a colour-blind reader. */
const NEGATIVE = "#a34700";

/** A colour for each shade. @type {(stops: number[]) => string[]} */
const gradient = (stops) =>
  Array.from(SHADES, (_, shade) => {
    const place = (shade / (SHADES.length - 1)) * (stops.length - 1);
    const [below, above] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
    const channels = [16, 8, 0].map((shift) => {
      const [from, to] = [(below >> shift) & 255, (above >> shift) & 255];
      return Math.round(from + (place % 1) * (to - from));
    });
    return `rgb(${channels})`;
  });

// Cynthia Brewer's YlGnBu and RdBu, which colour-blind readers can follow.
const AMOUNT = gradient([0xffffd9, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x081d58]);
const SIGNED = gradient([0x053061, 0x2166ac, 0x67a9cf, 0xf7f7f7, 0xef8a62, 0xb2182b, 0x67001f]);
// An image's values, above the level and at or below it.
const GREYS = gradient([0x333333, 0xffffff]);
const WATER = gradient([0x08519c, 0x4ba3dd, 0x8fcdf2, 0xb9e0f8]);

/** @type {(sheet: Sheet, map: string, end: number, colours: string[]) => {x: Scale, y: Scale}} */
const drawMap = (sheet, map, end, colours) => {
  const cells = map.replace(/(\D)(\d+)/g, (_, shade, length) => shade.repeat(Number(length)));
  const side = Math.sqrt(cells.length);
  const image = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const pen = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] === ".") continue;
    pen.fillStyle = colours[SHADES.indexOf(cells[cell])] ?? NEGATIVE;
    pen.fillRect(cell % side, side - 1 - Math.floor(cell / side), 1, 1);
  }
  return plane(sheet, end, (x, y) => {
    sheet.pen.drawImage(image, x(0), y(end), x(end) - x(0), y(0) - y(end));
  });
};

/**
 * A bar with evenly spaced labels below it.
 * @type {(sheet: Sheet, colours: string[], labels: string[], corner: number[], width: number)
 *   => void}
 */
const colourBar = ({ pen, em }, colours, labels, [left, top], width) => {
  const step = width / colours.length;
  colours.forEach((colour, shade) => {
    pen.fillStyle = colour;
    pen.fillRect(left + shade * step, top, step + 0.5, 0.8 * em);
  });
  const x = linear(labels.length - 1, left, left + width);
  labels.forEach((label, i) => write(pen, label, [x(i), top + 1.6 * em]));
};

/** @type {(decades: number[]) => string[]} */
const powersOfTen = ([low, high]) =>
  Array.from({ length: high - low + 1 }, (_, i) =>
    high > 3 ? `10${"⁰¹²³⁴⁵⁶⁷⁸⁹"[low + i]}` : brief(10 ** (low + i)),
  );


// Elements, controls and the wording of numbers. Text is only ever set as text, never as markup.

/** @type {<T extends HTMLElement>(id: string, kind: new () => T) => T} */
const find = (id, kind) => {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
};

/** @type {(id: string, text: string | number) => void} */
const say = (id, text) => {
  const element = find(id, HTMLElement);
  // A screen reader would repeat a live region that is set to the same text.
  if (element.textContent !== String(text)) element.textContent = String(text);
};

/**
 * Appends a new element.
 * @type {<K extends keyof HTMLElementTagNameMap>(parent: Element, tag: K, text?: string)
 *   => HTMLElementTagNameMap[K]}
 */
const add = (parent, tag, text = "") => {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
};

/**
 * Fills a group with radio buttons, of which the first is checked.
 * @type {(id: string, names: string[], choose: (index: number) => void) => void}
 */
const offer = (id, names, choose) => {
  names.forEach((name, index) => {
    const radio = add(add(find(id, HTMLElement), "label", name), "input");
    Object.assign(radio, { type: "radio", name: id, checked: index === 0 });
    radio.addEventListener("change", () => choose(index));
  });
};

/**
 * Shows what a slider's position stands for, to the eye and to a screen reader.
 * @type {(slider: HTMLInputElement, value: string | number, more?: string) => void}
 */
const announce = (slider, value, more = "") => {
  say(`${slider.id}-value`, value);
  slider.setAttribute("aria-valuetext", value + more);
};

/** Makes a link download a table. @type {(id: string, rows: number[][]) => void} */
const offerTable = (id, rows) => {
  const csv = rows.map((row) => `${row}\n`).join("");
  find(id, HTMLAnchorElement).href = `data:text/csv,${encodeURIComponent(csv)}`;
};

/** @type {(x: number) => string} */
const brief = (x) => {
  const rounded = Number(x.toPrecision(4));
  return x !== 0 && (x < 1e-4 || x >= 1e6) ? rounded.toExponential() : String(rounded);
};

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(share: number) => string} */
const percent = (share) => `${Math.round(100 * share)}%`;

say("version", LESSON.version);
say("seed", LESSON.seed);


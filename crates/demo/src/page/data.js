// The numbers that the Rust side stored in the page. Its structs document the fields.

/**
 * @typedef {number[]} Dots x, y, x, y, ...
 * @typedef {{scale: number, edges: number, triangles: number, betti: number[]}} Frame
 * @typedef {{dim: number, birth: number, death: ?number, piece: number[], cycle: number[][],
 *   creator: number[], destroyer: number[], alive: Frame}} Bar
 * @typedef {{name: string, hint: string, note: ?string, points: number[][], centre: number[],
 *   reach: number, edges: number[][], bars: Bar[], stops: Frame[], start: number}} Filtration
 *
 * @typedef {{map: string, mass: number, kept: number, unthresholded: number,
 *   compression: number}} Fit
 * @typedef {{size: number, loops: number, last_cloud: Dots, single: Fit[], shifted: Fit[]}} Sample
 * @typedef {{window: number, decades: number[], taus: number[], diagrams: Dots[],
 *   samples: Sample[]}} Expectation
 *
 * @typedef {{r: number, orbit: Dots, density: string, evidence: string}} OrbitClass
 * @typedef {{orbit: Dots, loops: Dots, truth: number, predicted: number,
 *   probabilities: number[]}} Question
 * @typedef {{window: number, decades: number[], training: number, held_out: number,
 *   classes: OrbitClass[], questions: Question[], confusion: number[][], accuracy: number}} Orbits
 */

/**
 * @type {{version: string, seed: string, filtrations: Filtration[], expectation: Expectation,
 *   orbits: Orbits}}
 */
const LESSON = JSON.parse(document.getElementById("data")?.textContent ?? "");


// The numbers that the Rust side stored in the page. Its structs document the fields.

/**
 * @typedef {number[]} Dots x, y, x, y, ...
 * @typedef {{edges: number, triangles: number, drawn: number, betti: number[]}} Counts
 * @typedef {{diameter: number, counts: Counts[]}} Frame
 * @typedef {{dim: number, birth: number, death: ?number}} Interval
 * @typedef {Interval & {piece: number[], cycle: number[][], creator: number[], destroyer: number[],
 *   alive: Frame}} Bar
 * @typedef {{per_diameter: number, vertices: number, edges: number[][], triangles: number[][],
 *   bars: Bar[]}} Drawing
 * @typedef {{name: string, hint: string, notes: string[], points: number[][], centre: number[],
 *   reach: number, complexes: Drawing[], stops: Frame[], start: number}} Filtration
 *
 * @typedef {{pixels: number, betti: number[]}} Level
 * @typedef {Interval & {birth_pixel: number[], death_pixel: ?number[]}} PixelBar
 * @typedef {{name: string, hint: string, rows: number[][], bars: PixelBar[], stops: Level[],
 *   start: number}} Flood
 *
 * @typedef {{map: string, mass: number, kept: number, unthresholded: number,
 *   compression: number}} Fit
 * @typedef {{size: number, loops: number, last_cloud: Dots, single: Fit[], smooth: Fit[]}} Sample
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
 * @type {{version: string, seed: string, filtrations: Filtration[], images: Flood[],
 *   expectation: Expectation, orbits: Orbits}}
 */
const LESSON = JSON.parse(document.getElementById("data")?.textContent ?? "");


// The shapes that the modules share. payload.d.ts has what Go sends.

import type { Condition, PackedColumn, Ruler } from "./payload.js";

export type Vec = [number, number, number];
export type Rgb = [number, number, number];

export interface Column extends Omit<PackedColumn, "values" | "reference" | "conditions"> {
  index: number;
  /** At the slider's α; NaN where missing. They are unpacked when first asked for. */
  readonly values: Float64Array;
  /** Some of the values, without unpacking the rest. */
  at(row: number): number;
  reference: Float64Array | null;
  conditions: Condition[];
}

export interface Target {
  caption: string;
  value: Column;
  shown: Column;
  prediction?: Column;
  low?: Column;
  high?: Column;
  probability?: Column;
  error?: Column;
}

/** A bond to the image of an atom that lies `shift` cell vectors away. Both ends list it. */
export interface Link {
  to: number;
  shift: Vec;
  hydrogen: boolean;
}

export interface Structure {
  /** The place of its first atom among all the atoms of the page. */
  start: number;
  elements: number[];
  positions: Vec[];
  cell: Vec[];
  periodic: boolean[];
  /** By atom. */
  links: Link[][];
}

export type Axis = Ruler;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Points in CSS pixels. NaN marks one that is not drawn. */
export interface Cloud {
  xs: Float64Array;
  ys: Float64Array;
}

export interface Colouring {
  columns: Column[];
  /** The colour of a value of each column. */
  of(first: number, second: number): Rgb;
  legend(): HTMLElement;
}

/** An atom as it is drawn: the `image` of the one at `index` in its structure. */
export interface Site {
  index: number;
  image: Vec;
  at: Vec;
  faded?: boolean;
  centre?: boolean;
}

export interface Stick {
  from: Site;
  to: Site;
  hydrogen: boolean;
  /** Its far atom is not drawn. */
  loose: boolean;
}

export interface Scene {
  /** By the index of a site. */
  elements: number[];
  sites: Site[];
  sticks: Stick[];
  edges: [Vec, Vec][];
  /** The atoms of a motif. */
  marked: Set<number>;
  focus: Vec;
  /** How far the atoms lie from the focus. */
  reach: number;
  /** The right, up and outward directions of a telling view. */
  axes: Vec[];
  /** It lies along the first of them, and may stand upright as well. */
  isLong: boolean;
  /** The radius of the sphere around the focus, or 0. */
  cutoff: number;
  /** How many atoms were too many to draw. */
  omitted: number;
}

/** What is marked in a structure: the atoms of some descriptors, and in one sample's structure some more. */
export interface Marks {
  motifs: Column[];
  row: number;
  atoms: number[];
}

declare global {
  interface Window {
    soapmap: { position(row: number): { x: number; y: number } };
  }
}

// What payload.go writes into the page, and the shapes that the modules share.

export type Vec = [number, number, number];
export type Rgb = [number, number, number];

export interface Packed {
  type: "uint8" | "uint16" | "int32" | "float32" | "float64";
  bytes: string;
  offset?: number;
  step?: number;
}

export type Role =
  | "split" | "component" | "value" | "prediction" | "error"
  | "annotation" | "novelty" | "input" | "frame";

interface Described {
  name: string;
  unit: string;
  role: Role;
  log: boolean;
  labels: string[] | null;
  key: string;
}

export interface PackedColumn extends Described {
  values: Packed;
  reference?: Packed;
  byAtom?: Packed;
}

export interface Column extends Described {
  /** At the slider's α. */
  values: Float64Array;
  /** At the chosen α. */
  fitted: Float64Array;
  reference: Float64Array | null;
  byAtom: Float64Array | null;
}

export interface Target {
  value: Column;
  prediction: Column;
  error: Column;
}

export interface AlphaLoss {
  alpha: number;
  loss_regr: number | null;
  loss_proj: number | null;
}

export interface Payload {
  method: string;
  alphaOne: string;
  cutoff: number;
  columns: PackedColumn[];
  samples: { structure: Packed; atom: Packed; previous?: Packed };
  structures: {
    files: string[];
    file: Packed;
    starts: Packed;
    periodic: Packed;
    cells: Packed;
    elements: Packed;
    positions: Packed;
    symbols: string[];
    radii: number[];
  };
  alpha: number | null;
  sweep: { alpha: number; columns: Packed[] }[];
  losses: AlphaLoss[];
  palettes: Record<"sequential" | "diverging" | "categories" | "corners" | "missing" | "backdrop", string[]>;
}

export interface Structure {
  file: string;
  /** The place of its first atom among all the atoms of the page. */
  start: number;
  elements: number[];
  positions: Vec[];
  cell: Vec[];
  periodic: boolean[];
}

export interface Axis {
  label: string;
  low: number;
  high: number;
  log: boolean;
}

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

/** An atom as it is drawn: `index` is the one in its structure that it is an image of. */
export interface Site {
  index: number;
  at: Vec;
  faded: boolean;
  centre: boolean;
}

export interface Scene {
  structure: Structure;
  sites: Site[];
  bonds: [Site, Site][];
  edges: [Vec, Vec][];
  focus: Vec;
  reach: number;
  /** The radius of the sphere around the focus, or 0. */
  cutoff: number;
  /** How many atoms were too many to draw. */
  omitted: number;
}

declare global {
  interface Window {
    soapmap: { position(row: number): { x: number; y: number } };
  }
}

// What Go sends. The structs of the same names in package html say what each field means.
// A column, a point or a focus is named by its index, or by -1 for none.

export interface Packed {
  at: number;
  length: number;
  width: number;
  offset: number;
  scale: number;
  table?: Packed;
  base?: Packed;
}

export type Role =
  | "axis" | "value" | "prediction" | "low" | "high" | "excess" | "probability" | "predicted excess" | "error"
  | "annotation" | "novelty" | "group" | "link" | "measure" | "motif" | "descriptor" | "element"
  | "split" | "input" | "frame";

export interface Digits {
  decimals: number;
  scientific: boolean;
}

export interface Scale {
  low: number;
  high: number;
  log: boolean;
}

export interface Step extends Digits {
  size: number;
}

export interface Tick {
  value: number;
  label: string;
}

export interface Ruler extends Scale {
  label: string;
  steps: Step[];
  decades?: Tick[][];
}

export interface Colours extends Scale {
  below: boolean;
  above: boolean;
  diverging: boolean;
  classes: { value: number; name: string; colour: string }[] | null;
  rest: string;
}

export interface Condition {
  min: number | null;
  max: number | null;
  text: string;
  cost: number;
}

export interface PackedColumn {
  name: string;
  label: string;
  caption: string;
  role: Role;
  values: Packed;
  labels: string[] | null;
  known: boolean;
  digits: Digits;
  ruler?: Ruler;
  colours: Colours;
  spelling: {
    csvHeading: string;
    xyzKey: string;
    csv: Record<number, string | undefined>;
    xyz: Record<number, string | undefined> | null;
    whole: boolean;
    times?: Packed;
  };
  conditions?: Condition[];
  reference?: Packed;
  byAtom?: Packed;
  points?: Packed;
}

export interface Parity {
  name: string;
  target: number;
  ruler: Ruler;
  value: number;
  prediction: number;
  own?: { values: Packed; predictions: Packed; points: Packed };
  heldOut: Packed;
  low?: Packed;
  high?: Packed;
  errors: string[];
}

export interface Links {
  starts: Packed;
  from: Packed;
  to: Packed;
  shifts: Packed;
}

export interface Focus {
  colour: number;
  points: Packed;
  example: number;
  atoms: number[];
  motifs: number[];
  portrait?: Portrait;
}

export interface Portrait {
  balls: { element: number; at: [number, number, number]; marked: boolean; faded: boolean }[];
  sticks: { from: number; to: number; hydrogen: boolean }[];
}

export interface Plot {
  x: Ruler;
  y: Ruler;
  series: { name: string; mark: "line" | "dashed" | "points"; colour: string; x: Packed; y: Packed; points: Packed }[];
}

export interface Payload {
  cutoff: number;
  samples: { structure: Packed; atom: Packed; previous?: Packed };
  columns: PackedColumn[];
  colour: number;
  targets: ({ caption: string } & Record<"value" | "prediction" | "low" | "high" | "probability" | "error" | "shown", number>)[];
  parities: Parity[];
  sweep: { alpha: number | null; moving: number[]; fits: { alpha: number; columns: Packed[] }[]; losses?: Plot };
  structures: {
    files: { name: string; csv: string }[];
    file: Packed;
    comments: string[];
    starts: Packed;
    periodic: Packed;
    cells: Packed;
    elements: Packed;
    positions: Packed;
    bonds: Links;
    hydrogenBonds: Links;
    contacts: Links;
    roles: number[][];
    role: Packed;
    kinds: { symbol: string; radius: number; colour: string; rank: number }[];
    bondWidth: number;
  };
  foci: Focus[];
  plots: Plot[];
  palettes: Record<"sequential" | "diverging" | "categories" | "corners" | "missing" | "backdrop" | "ink" | "muted" | "marked" | "cell", string[]>;
}

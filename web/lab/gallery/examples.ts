/** The gallery's scenes. `node scripts/gallery.js` takes their pictures. */

export interface Example {
  /** Names its picture. */
  name: string;
  title: string;
  /** What to look for. */
  text: string;
  /** As in a link. */
  settings: Record<string, string | number | object>;
}

const screen = (...points: number[][]) => ({ shape: { type: "polyline", points } });

const crystal = Array.from({ length: 16 }, (_, i) => ({
  shape: { type: "circle", radius: 0.07 },
  at: [Math.floor(i / 4) / 5, ((i % 4) + 0.5) / 5],
}));

/** A symmetric section, 15% thick, with a round nose and a sharp tail. */
const aerofoil =
  "M2 0C1.4 0.086 0.9 0.15 0.6 0.15C0.25 0.15 0 0.1 0 0C0 -0.1 0.25 -0.15 0.6 -0.15C0.9 -0.15 1.4 -0.086 2 0Z";

export const examples: readonly Example[] = [
  {
    name: "barrier",
    title: "A noise barrier",
    text: "Sound bends over a 3 m wall. The spectrum shows how much quieter it is behind, and where the echo from the ground helps or hurts.",
    settings: {
      shape: "polyline",
      points: "0,0,0,3",
      material: "hard",
      ground: "hard",
      source: "-5,0.5",
      frequency: 500,
      receivers: "10,1.5",
      spectrumTo: 2000,
      panels: "field,spectrum,receivers",
    },
  },
  {
    name: "slits",
    title: "A double slit",
    text: "The waves from two gaps add and cancel in a fan of beams. Raise k or widen the middle screen, and the fan closes up.",
    settings: {
      problem: {
        obstacles: [
          screen([0, -3], [0, -0.5]),
          screen([0, -0.3], [0, 0.3]),
          screen([0, 0.5], [0, 3]),
        ],
        k: 25,
      },
      window: "1.3,0,5.6",
      fieldPart: "modulus",
      panels: "field,editor",
    },
  },
  {
    name: "lens",
    title: "A lens",
    text: "Glass slows the middle of each crest, so the wave closes in on a focus about a wavelength wide.",
    settings: {
      shape: "path",
      d: "M0 -1.2A2 2 0 0 1 0 1.2A2 2 0 0 1 0 -1.2Z",
      index: 1.5,
      k: 24,
      window: "1,0,5.6",
    },
  },
  {
    name: "raindrop",
    title: "A raindrop",
    text: "Light crowds into bright curves inside the drop. The far field bulges near ±140°: that is the rainbow.",
    settings: {
      index: 1.33,
      k: 100,
      fieldPart: "modulus",
      window: "0.2,0,4.6",
      panels: "field,far-field",
    },
  },
  {
    name: "crystal",
    title: "A crystal of rods",
    text: "From 700 to 1000 Hz the echoes of the rows add up and little gets through: a band gap. Try 400 Hz, which passes.",
    settings: {
      problem: { obstacles: crystal, material: "hard", frequency: 800, speed: 343 },
      ground: "hard",
      source: "-0.6,0.1",
      receivers: "1.1,0.1",
      spectrumTo: 1300,
      spectrumCount: 52,
      panels: "field,spectrum,receivers",
    },
  },
  {
    name: "resonator",
    title: "A resonator",
    text: "At a few sharp frequencies the wave is trapped in the cavity and grows far louder than outside. Send in a pulse to hear it ring.",
    settings: {
      shape: "path",
      d: "M-0.96 0.28A1 1 0 1 0 -0.96 -0.28",
      material: "hard",
      k: 3.9,
      receivers: "0.8,0",
      spectrum: "level",
      spectrumTo: 7,
      panels: "field,spectrum,receivers",
    },
  },
  {
    name: "aerofoil",
    title: "An aerofoil",
    text: "A wing shields the ground from an engine above it. Sound leaks round the nose and the sharp tail, and the two leaks interfere below.",
    settings: {
      shape: "path",
      d: aerofoil,
      material: "hard",
      source: "1.2,0.5",
      frequency: 2000,
      receivers: "1,-1.2",
      fieldPart: "db",
      panels: "field,current,receivers",
    },
  },
  {
    name: "square",
    title: "A square at a million wavelengths",
    text: "From afar there are only two beams and a sharp shadow. Keep pressing + to close in on a corner, until single waves appear.",
    settings: {
      shape: "polygon",
      points: "-1,-1,1,-1,1,1,-1,1",
      k: 785400,
      incidenceDeg: 25,
      panels: "field,current",
    },
  },
  {
    name: "circle",
    title: "The paper’s circle",
    text: "The one case with an exact answer. On the logarithmic plot, waves creep into the shadow from both sides and beat where they meet.",
    settings: { k: 50, current: "log" },
  },
  {
    name: "ellipse",
    title: "The paper’s ellipse",
    text: "Slide k up to a million, and watch the count of unknowns below: it hardly grows.",
    settings: { shape: "ellipse", k: 30, incidenceDeg: 18.4, method: "creeping", current: "log" },
  },
  {
    name: "kite",
    title: "The paper’s kite",
    text: "Its hollow side is a curved mirror, which gathers the echo into a bright cusp.",
    settings: { shape: "kite", k: 30, incidenceDeg: 14, field: "scattered", fieldPart: "modulus" },
  },
];

export function queryOf({ settings }: Example): string {
  const text = (value: unknown): string =>
    typeof value === "object" ? JSON.stringify(value) : String(value);
  return String(
    new URLSearchParams(Object.entries(settings).map(([key, value]) => [key, text(value)])),
  );
}

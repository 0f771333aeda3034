/** What an exercise asks of its figure, written as in `field@3,0=..0.1` or `unknowns=900..1000`. */

/** What can be read from a solution, and how many numbers say where. */
export const placesOfReading = {
  unknowns: 0,
  global: 0,
  shadow: 0,
  current: 1,
  field: 2,
  loss: 2,
  width: 1,
  echo: 0,
} as const;
export type ReadingName = keyof typeof placesOfReading;

export const isReading = (name: string): name is ReadingName =>
  Object.hasOwn(placesOfReading, name);

export interface Goal {
  /** A reading, or else a setting of the figure. */
  name: string;
  at: number[];
  least: number;
  most: number;
}

export function readGoal(text: string): Goal {
  const [, name = "", place, from, to] = /^(\w+)(?:@([^=]+))?=(.*?)\.\.(.*)$/.exec(text) ?? [];
  const at = place?.split(",").map(Number) ?? [];
  const [least, most] = [from ? Number(from) : -Infinity, to ? Number(to) : Infinity];
  if (!(from || to) || !(least <= most) || at.some(Number.isNaN)) {
    throw new Error(`"${text}" is no goal; write unknowns=900..1000 or field@3,0=..0.1`);
  }
  const places = isReading(name) ? placesOfReading[name] : 0;
  if (at.length !== places) throw new Error(`${name} takes ${places} numbers after an @`);
  return { name, at, least, most };
}

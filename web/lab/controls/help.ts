/** What each control and panel is for, in plain words. */
import type { Key, PanelName } from "../settings/keys.ts";

export const controlHelp: Partial<Record<Key, [name: string, text: string]>> = {
  shape: [
    "Shape",
    "The obstacle, seen end on: it is a long cylinder with this cross-section. Edit scene draws your own, and a dropped file opens one.",
  ],
  material: [
    "Material",
    "On a soft wall the wave is zero, as sound is at a bubble. A hard wall does not yield, like concrete. An absorbing wall soaks up part of the wave, and a penetrable body lets it through, as glass does light.",
  ],
  k: [
    "Wavenumber",
    "k is 2π over the wavelength, so a larger k is a shorter wave. Choose air or water to work in hertz and metres.",
  ],
  incidenceDeg: [
    "Direction",
    "Where the plane wave is heading: 0° is to the right, and 90° is up.",
  ],
  method: [
    "Method",
    "How the boundary’s values are found. Automatic takes the quickest that meets the tolerance.",
  ],
  tolerance: ["Tolerance", "The relative error to aim for. 1e-6 is about six correct digits."],
  degree: [
    "Degree",
    "Of the polynomials on each piece of the boundary. Higher is more accurate and slower.",
  ],
  intervals: ["Intervals", "How many pieces the boundary is cut into."],
  levels: ["Levels", "How many times the pieces shrink towards the edge of the shadow."],
  equation: ["Equation", "Two forms of the boundary’s equation, with the same solution."],
  quadrature: ["Quadrature", "How integrals are summed. Levin’s rule costs the same at any k."],
  xi: [
    "ξ, ζ, ε",
    "Where the pieces begin and end on the lit and the dark side. Tune searches for the best.",
  ],
  study: [
    "Convergence",
    "This scene is solved ever more finely. Circle, Ellipse and Kite repeat the comparisons of Ecevit and Eruslu’s paper, and My shape runs its methods on your obstacle.",
  ],
  studyK: ["k", "One curve is drawn for each of these wavenumbers."],
  studyDegrees: ["Degrees", "Each curve has a point for each of these polynomial degrees."],
};

export const panelHelp: Record<PanelName, string> = {
  field:
    "The steady wave, found by solving the Helmholtz equation on the obstacles’ boundaries. Real shows its crests and troughs, Modulus its strength, and dB the strength on a scale that reaches into the shadow. Scattered leaves out the wave that was sent in. Drag to pan.",
  obstacle:
    "The scene without its wave. Amber walls face the source and blue ones face away. The dots part the pieces on which the solver works.",
  editor:
    "Pick a tool, then draw in the picture; or select something to move it, turn it or type exact values. Places snap to a grid, which Alt makes finer. With the keyboard, arrows move the cursor or the selection, Enter places a point, [ and ] turn, < and > scale, and Delete removes.",
  receivers:
    "What a microphone would read. The level is 20 log₁₀ of the wave’s amplitude, and the phase is how far it lags. The insertion loss is how much quieter the obstacles make that place; it is negative where they make it louder. A wave that is fainter than the solve’s error gets only a limit; a lower tolerance reaches deeper.",
  spectrum:
    "The scene solved again at each frequency. Insertion loss, level and phase are read at the receivers. Backscatter is the strength of the echo that returns towards the source, far away. Drag across a range to look closer.",
  pulse:
    "A short burst crosses the scene. It is a sum of steady waves of many frequencies, each of which is solved once, so that playing and scrubbing cost nothing more.",
  traces:
    "What each receiver records as the pulse passes: first the direct wave, or what bends round an obstacle, then the echoes.",
  current:
    "What the wave does on the wall, all the way round it. This is what the solver finds; everything else follows from it. On a soft wall it is η, the wave’s slope away from the wall, and on other walls the wave u itself. Point at the plot to see the place in the picture.",
  error:
    "How far this solution is from a much more accurate one, at each point of the wall. 10⁻⁶ means about six correct digits. The wave is faint in the shadow, so its error there is also measured against that faint wave.",
  patches:
    "The solver builds the wall’s values from patches, each a slow polynomial times a wave that it already knows. Each row is one family of patches, and each bar one patch. Because the fast ripples are built in, a shorter wave needs hardly any more.",
  basis:
    "The building blocks on one patch of the wall. The solution there is a weighted sum of these, times the wave that the patch carries.",
  map: "How one patch is stretched along the wall. A bent curve crowds the polynomials towards the edge of the shadow, where the wave changes fastest.",
  "far-field":
    "How much the obstacles send out in each direction, as measured far away. The tall lobe straight ahead is the wave that cancels the incident one, and so makes the shadow.",
  monostatic:
    "The echo that a radar or a sonar would receive from each direction, as if the scene were turned in front of it. Each dot is a solve of its own.",
  supports: "Which part of the wall each piece of the method covers, at each wavenumber.",
  study:
    "How the error falls as the solver is given more unknowns. A straight line downwards means that each few more unknowns give another correct digit.",
};

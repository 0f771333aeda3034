import { html, nothing } from "lit-html";
import { paperMethods } from "../../../wasm/src/index.ts";
import type { Lab } from "../model/lab.ts";
import { showsStudy, studyOf, suitsThePaper } from "../model/study.ts";
import { defaultsOf } from "../settings/keys.ts";
import type { View } from "../view.ts";
import { barHelp, checkbox, control, dropdown, icon, menu, segments, textBox } from "./widgets.ts";

function methodChoices(lab: Lab): View {
  const chosen = lab.settings.studyMethods;
  const choices = ([...paperMethods, "creeping"] as const).map((method) =>
    checkbox(method, chosen.includes(method), (on) => {
      const studyMethods = on ? [...chosen, method] : chosen.filter((other) => other !== method);
      lab.edit({ studyMethods: studyMethods.length > 0 ? studyMethods : chosen });
    }),
  );
  return menu("Methods", html`Methods${icon("down")}`, choices);
}

/** The choice of study, and its wavenumbers, degrees and methods. */
export function studyBar(lab: Lab): View {
  const { study, studyAxis } = lab.settings;
  if (!showsStudy(lab.settings) || !(lab.shows("views") || study === "none")) return nothing;
  const studies = {
    none: "This scene",
    circle: "Circle",
    ellipse: "Ellipse",
    kite: "Kite",
    ...(suitsThePaper(lab.settings) && { custom: "My shape" }),
  };
  const detailed = lab.shows("views") && studyOf(lab.settings) !== undefined;
  const chooseAxis = (axis: string): void =>
    lab.edit({ ...defaultsOf(["studyRange"]), studyAxis: axis === "degree" ? axis : "unknowns" });
  const axes = { degree: "Against degree", unknowns: "Against unknowns" };
  const details = [
    study === "custom" ? methodChoices(lab) : nothing,
    control(
      lab,
      ["studyK"],
      html`<var>k</var>`,
      textBox(lab, "studyK", { name: "Wavenumbers k of the study", width: "wide" }),
    ),
    control(
      lab,
      ["studyDegrees"],
      "Degrees",
      textBox(lab, "studyDegrees", { name: "Degrees of the study", width: "wide" }),
    ),
    checkbox("Tune first", studyOf(lab.settings)?.tune ?? true, (studyTune) =>
      lab.edit({ studyTune }),
    ),
    dropdown({ label: "Horizontal axis", value: studyAxis }, axes, chooseAxis),
  ];
  return html`<div class="bar study">
    ${control(lab, ["study"], "Watch the error fall for", segments(lab, "study", "Study", studies))}
    ${detailed ? details : nothing}${barHelp(lab, detailed ? ["study", "studyK", "studyDegrees"] : ["study"])}</div>`;
}

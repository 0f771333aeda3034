import { PenumbraLab } from "./element.ts";

export type { ErrorDetail, LabState, SettingValue, SolvedDetail } from "./element.ts";
export type { BoundedReading, Reading } from "./model/readings.ts";
export { PenumbraLab };

declare global {
  interface HTMLElementTagNameMap {
    "penumbra-lab": PenumbraLab;
  }
}

if (!customElements.get("penumbra-lab")) customElements.define("penumbra-lab", PenumbraLab);

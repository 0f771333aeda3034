import "../lab/index.ts";
import { keepInAddress } from "./address.ts";

const lab = document.querySelector("penumbra-lab");
if (lab) {
  keepInAddress(lab);
  lab.start();
}

// Built into a classic script of its own, which readers.ts loads.
import * as readers from "../../wasm/src/files/geometry.ts";

Object.assign(document.currentScript as Element, { readers });

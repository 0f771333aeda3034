/** embed.html: one figure, described by the address, in conversation with the page that frames it. */
import "../lab/index.ts";
import "../offline/register.ts";
import { failureOf } from "../lab/model/failure.ts";
import { watchHeight } from "./height.ts";
import { readUpdate } from "./updates.ts";

/** Any page may frame a figure, and nothing sent is private, so the target origin is open. */
function tellHost(message: object): void {
  if (window.parent !== window) window.parent.postMessage(message, "*");
}

document.getElementById("not-started")?.remove();
const lab = document.createElement("penumbra-lab");

/** The whole lab would fill a small frame with its controls alone. */
const SMALL_VIEW = { panels: "field", controls: "k" };
const smallFrame = innerWidth > 0 && innerWidth < 640 && innerHeight < 400;

function followTheme(): void {
  document.documentElement.dataset.theme = lab.get("theme");
}

function openAddress(): void {
  const address = location.search + location.hash;
  lab.query = address;
  if (smallFrame && !/[?&#](panels|controls)=/i.test(address)) lab.set(SMALL_VIEW);
  followTheme();
}

function receive({ source, data }: MessageEvent): void {
  if (source !== window.parent) return;
  try {
    const update = readUpdate(data);
    if (!update) return;
    if ("problem" in update) lab.problem = update.problem;
    else lab.set(update.values);
    followTheme();
    // The host awaits an answer, even from a frame that is out of view.
    lab.start();
  } catch (error) {
    tellHost({ type: "penumbra:error", ...failureOf(error) });
  }
}

for (const name of ["solved", "error", "change"]) {
  lab.addEventListener(name, (event) => {
    if (event instanceof CustomEvent) tellHost({ type: `penumbra:${name}`, ...event.detail });
  });
}
window.addEventListener("message", receive);
window.addEventListener("hashchange", openAddress);

openAddress();
document.querySelector("main")?.append(lab);
watchHeight(lab, (height) => {
  tellHost({ type: "penumbra:height", height });
  tellHost({ subject: "lti.frameResize", height });
});
tellHost({ type: "penumbra:ready" });

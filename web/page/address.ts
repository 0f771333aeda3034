import { bisectRight, cumsum } from "d3-array";
import { longestLink } from "../lab/export/links.ts";
import type { PenumbraLab } from "../lab/index.ts";
import { addressSuffix } from "../lab/settings/query.ts";

/** Changes to the same settings that follow each other this closely are one step of the history. */
const gestureMilliseconds = 700;

/** Safari allows a page 100 changes of address in 30 seconds. */
const allowance = { burst: 20, perMillisecond: 2.5 / 1000 };

/** Browsers limit what an entry of the history may hold. */
const mostStoredCharacters = 300_000;

/** The latest steps of a list that fit in the history's entry. */
function latest(steps: string[]): string[] {
  const totals = cumsum(steps.toReversed(), (step) => step.length);
  return steps.slice(steps.length - bisectRight(totals, mostStoredCharacters));
}

function changedKeys(before: string, after: string): string {
  const [old, next] = [new URLSearchParams(before), new URLSearchParams(after)];
  const names = new Set([...old.keys(), ...next.keys()]);
  return [...names]
    .filter((name) => old.get(name) !== next.get(name))
    .sort()
    .join();
}

/** Runs `write` at once while the allowance lasts, and otherwise once as soon as it is renewed. */
function rationed(write: () => void): { request(): void; cancel(): void } {
  let [credit, creditedAt] = [allowance.burst, performance.now()];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const cancel = (): void => clearTimeout(timer);
  const request = (): void => {
    const now = performance.now();
    credit = Math.min(allowance.burst, credit + (now - creditedAt) * allowance.perMillisecond);
    creditedAt = now;
    cancel();
    if (credit < 1) {
      timer = setTimeout(request, (1 - credit) / allowance.perMillisecond + 1);
    } else {
      credit--;
      write();
    }
  };
  return { request, cancel };
}

/** Opens the page's address in the lab, and keeps the two in step, back and forward included. */
export function keepInAddress(lab: PenumbraLab): void {
  let known = "";
  let gesture = { keys: "", at: 0 };
  let pointerHeld = false;
  let newStep = false;

  const writer = rationed(() => {
    const address = `${location.pathname}${addressSuffix(known.length > longestLink ? "" : known)}`;
    // With these, undo still works after a reload.
    const steps = { past: latest(lab.steps.past), future: latest(lab.steps.future) };
    if (newStep) history.pushState(steps, "", address);
    else history.replaceState(steps, "", address);
    newStep = false;
  });
  const open = (): void => {
    writer.cancel();
    lab.query = location.search + location.hash;
    lab.steps = history.state;
    [known, newStep, gesture] = [lab.query, false, { keys: "", at: 0 }];
  };
  const record = ({ type }: Event): void => {
    const { query } = lab;
    if (query === known) return;
    if (type === "change") {
      const keys = changedKeys(known, query);
      const recent = keys === gesture.keys && performance.now() - gesture.at < gestureMilliseconds;
      newStep ||= !(recent || (pointerHeld && gesture.keys !== ""));
      gesture = { keys, at: performance.now() };
    }
    known = query;
    writer.request();
  };
  const press = ({ type }: Event): void => {
    pointerHeld = type === "pointerdown";
    gesture = { keys: "", at: 0 };
  };

  open();
  addEventListener("popstate", open);
  for (const type of ["change", "solved"]) lab.addEventListener(type, record);
  for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
    addEventListener(type, press, { capture: true });
  }
}

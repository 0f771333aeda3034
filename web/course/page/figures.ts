/** Joins a lesson's live figures to its prose. */
import "../../lab/index.ts";
import "./text.ts";
import { addressSuffix } from "../../lab/settings/query.ts";
import { bindButton, bindSlider } from "./controls.ts";
import { Figure } from "./figure.ts";
import { keepLog } from "./log.ts";
import { setUpPrinting } from "./printing.ts";
import { setUpTask } from "./tasks.ts";

/** The lab opens on the figure as it stands, with all its controls. */
function linkToLab({ lab }: Figure): void {
  const query = new URLSearchParams(lab.query);
  query.delete("controls");
  const link = lab.closest("figure")?.querySelector(".open-in-lab");
  link?.setAttribute("href", `../index.html${addressSuffix(query.toString())}`);
}

/** A figure starts just before the reader reaches it, and costs nothing until then. */
function startWhenNear({ lab }: Figure): void {
  const near = new IntersectionObserver(
    (entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      near.disconnect();
      lab.start();
    },
    { rootMargin: "0px 0px 70% 0px" },
  );
  near.observe(lab);
}

const figures = [...document.querySelectorAll("penumbra-lab")].map((lab) => new Figure(lab));
for (const figure of figures) {
  for (const button of figure.attached(".set")) bindButton(button, figure);
  for (const label of figure.attached(".slider")) bindSlider(label, figure);
  for (const table of figure.attached<HTMLTableElement>(".log")) keepLog(table, figure.lab);
  for (const task of figure.attached(".task")) setUpTask(task, figure);
  figure.watch(() => linkToLab(figure));
  startWhenNear(figure);
}
setUpPrinting(figures);

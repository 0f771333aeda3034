/** Below this share of the height that the figure wants, scrolling is kinder than squeezing. */
const TIGHTEST_FIT = 0.4;

/**
 * Reports the height that the figure wants, whenever that changes. Until the host grants it, the
 * figure is fitted into the frame that it has.
 */
export function watchHeight(lab: HTMLElement, report: (height: number) => void): void {
  let wanted = 0;
  const measure = (): void => {
    lab.style.height = "";
    const natural = Math.ceil(lab.getBoundingClientRect().height);
    const room = window.innerHeight;
    if (natural !== room && room >= TIGHTEST_FIT * natural) lab.style.height = `${room}px`;
    if (natural === wanted || natural === 0) return;
    wanted = natural;
    report(natural);
  };

  let frame = 0;
  const measureSoon = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(measure);
  };
  new ResizeObserver(measureSoon).observe(lab);
  window.addEventListener("resize", measureSoon);
  // A fitted figure keeps its size when its content changes, so the causes are watched too.
  for (const cause of ["solved", "error", "change", "click"]) {
    lab.addEventListener(cause, measureSoon);
  }
  window.addEventListener("message", measureSoon);
  // A frame that is out of view gets no animation frames.
  measure();
}

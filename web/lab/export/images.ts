import type { Size } from "../plot/axes.ts";

/** Enough for print at the plot's size on screen. */
const pngScale = 3;

const presentation = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
];
const typography = ["fill", "font-family", "font-size", "font-style", "font-weight", "text-anchor"];

/** Moves what the style sheet says into attributes, which every drawing program reads. */
function inlineStyles(svg: SVGSVGElement): void {
  for (const node of svg.querySelectorAll("path, line, circle, text, rect[class]")) {
    const style = getComputedStyle(node);
    for (const name of node.tagName === "text" ? typography : presentation) {
      node.setAttribute(name, style.getPropertyValue(name));
    }
  }
  for (const node of [svg, ...svg.querySelectorAll("*")]) {
    for (const name of ["class", "style", "aria-hidden"]) node.removeAttribute(name);
  }
}

/** A drawing as a file of its own, in dark ink on white whatever the theme. */
export function standalone(
  within: Element,
  { width, height }: Size,
  draw: (svg: SVGSVGElement) => void,
): Blob {
  const create = <K extends keyof SVGElementTagNameMap>(name: K, attributes: object) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    return node;
  };
  const svg = create("svg", { class: "chart paper", width, height });
  draw(svg);
  within.append(svg);
  inlineStyles(svg);
  svg.remove();
  svg.prepend(create("rect", { width, height, fill: "#fff" }));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

export async function pngOf(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await svg.text())}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [pngScale * image.width, pngScale * image.height];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("The browser could not make the picture.");
  return png;
}

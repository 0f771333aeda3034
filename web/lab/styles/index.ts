import charts from "./charts.css?inline";
import controls from "./controls.css?inline";
import editor from "./editor.css?inline";
import field from "./field.css?inline";
import gallery from "./gallery.css?inline";
import layout from "./layout.css?inline";
import messages from "./messages.css?inline";
import theme from "./theme.css?inline";

let sheet: CSSStyleSheet | undefined;

/** One sheet for every element on the page. */
export function styleSheet(): CSSStyleSheet {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(
      [theme, controls, layout, messages, charts, field, editor, gallery].join("\n"),
    );
  }
  return sheet;
}

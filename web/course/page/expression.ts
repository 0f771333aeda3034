/** Arithmetic as people type it: 10pi, 2√2, 3×10^-4, 1000^(1/6). Nothing is passed to `eval`. */

const FUNCTIONS: Record<string, (x: number) => number> = {
  sqrt: Math.sqrt,
  "√": Math.sqrt,
  cbrt: Math.cbrt,
  "∛": Math.cbrt,
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
  lg: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
};
const CONSTANTS = { pi: Math.PI, π: Math.PI, e: Math.E, "°": Math.PI / 180 };
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;

const isNumber = (token = ""): boolean => /^\.?\d/.test(token);

/**
 * The value, or NaN if the text is not an expression in these `variables`. A product with no sign
 * binds more tightly than a division, so 1/2π is 1/(2π).
 */
export function evaluate(text: string, variables: Record<string, number> = {}): number {
  const values: Record<string, number> = { ...CONSTANTS, ...variables };
  const names = Object.keys({ ...FUNCTIONS, ...values }).sort((a, b) => b.length - a.length);
  const tokens = text.match(new RegExp(`${NUMBER}|${names.join("|")}|\\S`, "g")) ?? [];
  let place = 0;
  const take = (symbol: string): boolean => tokens[place] === symbol && ++place > 0;

  function atom(): number {
    if (take("(")) {
      const value = sum();
      return take(")") ? value : Number.NaN;
    }
    const token = tokens[place++];
    if (token in FUNCTIONS) return FUNCTIONS[token](atom());
    return isNumber(token) ? Number(token) : (values[token] ?? Number.NaN);
  }
  function power(): number {
    if (take("-")) return -power();
    if (take("+")) return power();
    const base = atom();
    if (!take("^")) return base;
    const exponent = power();
    // NaN to the power 0 is 1.
    return Number.isNaN(base) ? base : base ** exponent;
  }
  function juxtaposition(): number {
    let value = power();
    while (tokens[place] === "(" || names.includes(tokens[place])) value *= power();
    return value;
  }
  function product(): number {
    let value = juxtaposition();
    for (;;) {
      if (take("*")) value *= juxtaposition();
      else if (take("/")) value /= juxtaposition();
      else return value;
    }
  }
  function sum(): number {
    let value = product();
    while (tokens[place] === "+" || tokens[place] === "-") value += product();
    return value;
  }
  const value = sum();
  return place === tokens.length ? value : Number.NaN;
}

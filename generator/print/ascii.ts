/** Letters that stand for numbers, so that one beside another is a product. */
const LETTERS: Readonly<Record<string, string>> = {
  π: "pi",
  α: "alpha",
  β: "beta",
  ζ: "zeta",
  ψ: "psi",
  ω: "omega",
};

const SIGNS: Readonly<Record<string, string>> = {
  ...{ "·": "*", "∗": "*", "×": "x", "⊗": "(x)", "−": "-", "–": "-", "±": "+/-", "∓": "-/+" },
  ...{ "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->", "′": "'", "…": "...", "½": "1/2" },
  ...{ "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "∞": "inf", "√": "sqrt" },
  ...{ Σ: "sum", Φ: "Phi", ᵗ: "^T" },
};

const LETTER = new RegExp(`[${Object.keys(LETTERS).join("")}]`, "g");

/**
 * The same formulas and words in ASCII, for C and MATLAB, whose tools read a file in the local code
 * page. A character with no spelling becomes its number, as in <U+6FFE>.
 */
export function inAscii(text: string): string {
  return text
    .replace(/√([\w.]+|π)/g, "√($1)")
    .replace(LETTER, (letter, at: number, all: string) => {
      const before = /[\w)]/.test(all[at - 1] ?? "") ? "*" : "";
      return before + LETTERS[letter] + (/[\w(]/.test(all[at + 1] ?? "") ? "*" : "");
    })
    .replace(/[⁻⁰¹²³⁴-⁹ⁿ]+/g, (power) => `^${power.normalize("NFKD")}`)
    .replace(/\/(?=[·∗])|[·∗](?=\/)/g, "$& ")
    .replace(/[^\0-\x7f]/gu, (sign) => SIGNS[sign] ?? withoutAccent(sign));
}

function withoutAccent(sign: string): string {
  const number = sign.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return /^[a-z](?=\p{M}+$)/iu.exec(sign.normalize("NFD"))?.[0] ?? `<U+${number}>`;
}

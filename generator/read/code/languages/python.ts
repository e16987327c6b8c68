import { host } from "../../../host/index.ts";
import { DECIMAL, HEX, STRINGS, type Dialect } from "../language.ts";

const MODULE = /^(?:np|numpy|jnp|torch|sp|sym|sympy|math|cmath|fractions)\./;
const SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^(?:asarray|matrix|tensor|Tensor|as_tensor|FloatTensor|DoubleTensor|Array|S)$/, "array"],
  [/^(?:Immutable|Mutable)?(?:Dense)?Matrix$/, "column"],
  [/^(?:Rational|Fraction)$/, "fraction"],
  [/^Integer$/, "int"],
  [/^arc(?=sin|cos|tan)/, "a"],
];

/** Python, with the arrays of NumPy, PyTorch and SymPy, as written or as repr() prints them. */
export const python: Dialect = {
  name: "Python",
  grammar: () => host.library("@lezer/python").parser,
  comments: new RegExp(`#[^\\n]*|"""[^]*?"""|'''[^]*?'''|${STRINGS}|\\\\\\n`, "g"),
  harmless: /^(?:(?:import|from) [^]*|(?:print|plt\.\w+|np\.save\w*)\([\w\s,"]*\)|__all__ *=[^]*)$/,
  lists: "[(",
  inner: "nest",
  scales: "arrays",
  number: new RegExp(`(${HEX}|0o[0-7]+|${DECIMAL})([jJ]?)`, "y"),
  powers: { "**": "right" },
  trailer: /\.tolist\(\)/y,
  constants: { pi: "pi", tau: "tau", e: "e", E: "e", I: "i", "S.Half": "1/2" },
  plainName: (name) =>
    SYNONYMS.reduce((plain, [from, to]) => plain.replace(from, to), name.replace(MODULE, "")),
};

/** What print() shows of an array: no commas, and spaces inside complex entries. */
export const numpyPrint: Dialect = {
  ...python,
  name: "NumPy's print",
  grammar: undefined,
  spacesSeparate: true,
  padsComplex: true,
};

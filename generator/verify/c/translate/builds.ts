import { remember, times } from "../../../arrays.ts";
import { Fault } from "../../runner.ts";
import { partsOf, type Part, type Piece } from "./directives.ts";
import { QUALIFIERS } from "./reader.ts";

/** The part of a header that some compiler, with some flags, would compile. */
export interface Build {
  /** The questions of its conditions to which that compiler says yes. */
  readonly facts: ReadonlySet<string>;
  readonly pieces: readonly Piece[];
}

/** The search starts from GCC for x86-64, with no flags. */
const PLAIN: ReadonlySet<string> = new Set(["defined __GNUC__", "defined __x86_64__"]);

/**
 * A few builds that between them take every branch that computes. No compiler is known by name: any
 * question that a condition asks may have either answer, unless that leads to an #error.
 */
export function buildsOf(source: string): Build[] {
  const parts = partsOf(source);
  const all = piecesIn(parts);
  const own = new Set(all.flatMap((piece) => (piece.kind === "define" ? piece.name : [])));
  const isOwn = (question: string): boolean => own.has(question.replace(/^defined /, ""));
  const groups = questionsIn(parts, []).map((group) => group.filter((each) => !isOwn(each)));
  const [mentions, done] = [new Map<Piece, string[]>(), new Set<Piece>()];
  const macrosIn = (piece: Piece): string[] =>
    remember(mentions, piece, () => [...new Set(wordsOf(piece).filter((word) => own.has(word)))]);

  const untried = ({ pieces }: Build): Piece[] =>
    computing(pieces, macrosIn).filter((piece) => !done.has(piece));
  const worthOf = (build: Build): number => {
    const errors = build.pieces.filter(({ kind }) => kind === "error");
    return errors.length > 0 ? -errors.length : untried(build).length;
  };
  const buildOf = (facts: ReadonlySet<string>): Build => ({
    facts,
    pieces: select(parts, facts, new Set()),
  });
  /** Changes the answers to one #if at a time, for as long as that reaches more. */
  const improved = (build: Build, isEnough: (worth: number) => boolean): Build => {
    const worth = worthOf(build);
    if (isEnough(worth)) return build;
    for (const group of groups)
      for (const next of answersTo(group, build.facts).map(buildOf))
        if (worthOf(next) > worth) return improved(next, isEnough);
    return build;
  };

  const plain = improved(buildOf(PLAIN), (worth) => worth >= 0);
  const error = plain.pieces.find(({ kind }) => kind === "error");
  if (error) throw new Fault(`it stops at ${error.text}`);
  const builds: Build[] = [];
  for (let build: Build | undefined = plain; build;) {
    builds.push(build);
    for (const piece of untried(build)) done.add(piece);
    // A macro that only a later build uses has branches that only a change to that build reaches.
    build = builds.map((from) => improved(from, () => false)).find((next) => worthOf(next) > 0);
  }
  // Where several sizes share a file, guards hide the second copy of what they have in common.
  const reached = new Set([...done].map(({ text }) => text.trim()));
  const missed = all.find(({ kind, text }) => kind === "code" && !reached.has(text.trim()));
  if (missed) throw new Fault(`no build reaches ${missed.text.trim().split("\n")[0]}`);
  return builds;
}

function piecesIn(parts: readonly Part[]): Piece[] {
  return parts.flatMap((part) =>
    part.kind === "if" ? part.branches.flatMap((branch) => piecesIn(branch.parts)) : part,
  );
}

/** For each #if, its questions and those of the conditions around it. */
function questionsIn(parts: readonly Part[], around: readonly string[]): string[][] {
  return parts.flatMap((part) => {
    if (part.kind !== "if") return [];
    const group = [...new Set([...around, ...part.branches.flatMap((each) => each.questions)])];
    return [group, ...part.branches.flatMap((branch) => questionsIn(branch.parts, group))];
  });
}

/** The same facts, but with every other set of answers to these questions. */
function answersTo(questions: readonly string[], facts: ReadonlySet<string>): Set<string>[] {
  return times(2 ** questions.length - 1, (i) => {
    const changed = new Set(facts);
    questions.forEach((question, bit) => {
      if (((i + 1) >> bit) & 1 && !changed.delete(question)) changed.add(question);
    });
    return changed;
  });
}

/** `defined` holds the header's own macros, as far as it has been read. */
function select(parts: readonly Part[], facts: ReadonlySet<string>, defined: Set<string>): Piece[] {
  const answer = (question: string): boolean =>
    facts.has(question) || defined.has(question.replace(/^defined /, ""));
  return parts.flatMap((part) => {
    if (part.kind === "define") defined.add(part.name);
    if (part.kind === "undef") defined.delete(part.name);
    if (part.kind !== "if") return part;
    const taken = part.branches.find(({ holds, questions }) => holds(questions.map(answer)));
    return select(taken?.parts ?? [], facts, defined);
  });
}

/** The code, and those of the macros that it uses which are more than advice to a compiler. */
function computing(pieces: readonly Piece[], macrosIn: (piece: Piece) => string[]): Piece[] {
  const found = new Set(pieces.filter(({ kind }) => kind === "code") as Piece[]);
  const definitions = pieces.filter((piece) => piece.kind === "define");
  for (const piece of found)
    for (const name of macrosIn(piece))
      for (const each of definitions) if (each.name === name) found.add(each);
  return [...found].filter((piece) => piece.kind !== "define" || !isAdvice(piece.macro.body));
}

function isAdvice(tokens: readonly string[]): boolean {
  let depth = 0;
  return tokens.every((token, i) => {
    if (token === "(" && (depth > 0 || tokens[i - 1] === "__attribute__")) return ++depth > 0;
    if (token === ")" && depth > 0) return depth-- > 0;
    if (depth > 0) return token !== "vector_size";
    return token === "__attribute__" || QUALIFIERS.includes(token);
  });
}

function wordsOf(piece: Piece): readonly string[] {
  return piece.kind === "code" ? piece.tokens : piece.kind === "define" ? piece.macro.body : [];
}

import { ts } from "ts-morph";
import { RequestError } from "../errors.ts";
import type { Counts } from "../graph/count.ts";
import { visible } from "../messages.ts";
import { fingerprintOf, type Skeleton, skeletonOf } from "../print/fingerprint.ts";
import { readHeader } from "../print/header.ts";
import {
  commonJsExports,
  exportedFunctions,
  isExported,
  parseFile,
} from "../print/typescript/syntax.ts";
import { Counter } from "./counter.ts";

/** The counts of a file's exported functions. */
export interface FileCounts {
  readonly counts: ReadonlyMap<string, Counts>;
  /** Of the file as it is now. */
  readonly fingerprint: string;
  /** Why some of the counts come from comments that nothing vouches for, if they do. */
  readonly doubt?: "edited" | "no fingerprint";
}

/**
 * A file that matches its fingerprint has the counts that its comments state. Any other is counted
 * from its syntax tree where it is straight-line JavaScript, and is in doubt where it is not.
 */
export function countFile(source: string, path: string): FileCounts {
  return countedBy("fingerprint", source, path);
}

/** As `countFile`, but it believes no comment that the syntax tree can check, and none in doubt. */
export function countSource(source: string, path = "the source"): ReadonlyMap<string, Counts> {
  const { counts, doubt } = countedBy("syntax", source, path);
  if (doubt === "edited") throw editedError(path);
  return counts;
}

export function editedError(path: string): RequestError {
  return new RequestError(
    `${visible(path)} was edited, and only straight-line TypeScript or JavaScript can be counted after that. Regenerate it with the command in its header`,
  );
}

function countedBy(first: "fingerprint" | "syntax", source: string, path: string): FileCounts {
  const syntax = path.endsWith(".h") ? "c" : path.endsWith(".m") ? "matlab" : "script";
  const skeleton = skeletonOf(source, syntax);
  const [fingerprint, header] = [fingerprintOf(skeleton), readHeader(source)];
  const isIntact = header?.fingerprint === fingerprint;
  const { counts, guessed } =
    syntax === "script" && !(isIntact && first === "fingerprint")
      ? countModule(parseFile(source, path), skeleton)
      : { counts: skeleton.stated, guessed: "loops" };
  // MATLAB's scales are a file with nothing to count.
  if (counts.size === 0 && syntax !== "matlab") {
    throw new RequestError(
      `${visible(path)} exports no function that can be counted. Regenerate it`,
    );
  }
  if (isIntact || !guessed) return { counts, fingerprint };
  return {
    counts,
    fingerprint,
    doubt: header?.isOld && guessed === "loops" ? "no fingerprint" : "edited",
  };
}

/**
 * `guessed` says what could not be counted from the tree. Under a header of format 1, the exports of a kernel
 * of loops only call other functions: one that also computes is straight-line code that was edited.
 * One whose loops are sure to execute more than its comment states was edited too.
 */
function countModule(
  file: ts.SourceFile,
  { stated }: Skeleton,
): { counts: Map<string, Counts>; guessed?: "loops" | "other" } {
  const [counter, counts] = [new Counter(file), new Map<string, Counts>()];
  let guessed: "loops" | "other" | undefined = file.statements.every(isPlain) ? undefined : "other";
  for (const [name, node] of exportedFunctions(file)) {
    const { adds, muls, isStraight, computes, least } = counter.costOf(node);
    const found = isStraight ? { adds, muls } : stated.get(name);
    if (found) counts.set(name, found);
    const isUnderstated = found && (least.adds > found.adds || least.muls > found.muls);
    if (!isStraight) guessed = computes || isUnderstated ? "other" : (guessed ?? "loops");
  }
  return { counts, guessed };
}

/** False for a statement that could export, or replace, a function behind the counter's back. */
function isPlain(node: ts.Statement): boolean {
  if (ts.isExpressionStatement(node))
    return ts.isStringLiteral(node.expression) || commonJsExports(node) !== undefined;
  if (ts.isVariableStatement(node))
    return !isExported(node) || node.declarationList.declarations.every(isTable);
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEmptyStatement(node)
  );
}

/** The only constants that a kernel exports are its scales. */
function isTable({ name }: ts.VariableDeclaration): boolean {
  return name.getText().endsWith("Scales");
}

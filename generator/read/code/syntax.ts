import type { SyntaxNode } from "@lezer/common";
import type { NumberFile } from "../number-file.ts";
import type { Declaration, Dialect } from "./language.ts";
import { Outline, plainDeclaration, TWO_NUMBERS, type Variable } from "./outline.ts";
import { NO_ENTRY, parse } from "./parse.ts";

// Nodes, as Lezer's grammars of C++, Python, JavaScript and Rust name them.
const SCOPE = /^(?:Namespace|Class|Struct|Function|Method|Mod|Impl)(?:Def|Declarati|Spec|Item)/;
const SCOPE_NAME = /Identifier$|^(?:Variable|Property)(?:Name|Definition)$|Declarator$/;
const LIST = /^(?:InitializerList|ArrayExpression|TupleExpression|BracketedTokens)$/;
const KEYED = /^(?:DictionaryExpression|Property|FieldInitializer|InitializerPair|ArgList)$/;
const STATEMENT = /^(?:Expression|Assign|Update|Delete)Statement$/;
const PUNCTUATION = /^[()[\]},]$|Comment$|^PreprocDirective$/;

/** Functions that only wrap what they are given. */
const WRAPPER = /^(?:\w*(?:dict|array|tensor|matrix)|freeze|from|float\d*|u?int\d*|arr[12])?$/i;
/** A value that stands alone, as a console prints it. */
const BARE = /^(?:[[({][\s[({]*[-+.\d]|[\w.]*(?:array|tensor|matrix)\()/i;
const DEEPEST = 200;

/** Where a node lies: its path, and the variable whose value it is a part of. */
interface Place extends Pick<Variable, "handle" | "scope" | "isConstant" | "isArgument"> {
  readonly path: readonly string[];
  readonly owner?: Variable;
}

/**
 * Every value that a source file names, at any depth, by its path: `filters.low.taps`. Undefined for
 * what is no program, such as a print among prose.
 */
export function outlineBySyntax(
  file: NumberFile,
  text: string,
  language: Dialect,
): Outline | undefined {
  if (!language.grammar) return undefined;
  const { tree, code } = parse(language.prepare?.(text) ?? text, language);
  const outline = new Outline(file, code, language);
  let isFaulty = false;
  const before = (to: number): string => code.slice(Math.max(0, to - 2000), to);

  /** What the value at `node` is called, if an assignment, a key or a `return` leads up to it. */
  function declarationOf(node: SyntaxNode, parent: SyntaxNode): Declaration | undefined {
    const lead = before(node.from).trimEnd();
    if (/\b(?:return|default)$/.test(lead.slice(-8)) && /[[{]/.test(outline.textOf(node)))
      return { name: "", isMember: true };
    const isKeyed = KEYED.test(parent.name);
    const hasMark = (isKeyed ? /[:=]$/ : /(?<![-+*/%&|^=!<]|\W>)=$/).test(lead.slice(-3));
    const isDeclared =
      /^(?:Init|Field)Decl/.test(parent.name) ||
      (/>\s*\w+$/.test(lead.slice(-80)) && node.name !== "ArgumentList");
    const isDirect = isDeclared && /^(?:Initializer|Argument)List/.test(node.name);
    if (!hasMark && !isDirect) return undefined;
    // Macros lead the grammar astray in C's types, so there the text says where a head starts.
    if (language.lists === "{" && !isKeyed) {
      const head = lead
        .replace(/^[ \t]*#.*/gm, ";")
        .split(/[;{}]/)
        .at(-1)!
        .replace(/=$/, "");
      return language.declaration!(head, outline.textOf(node));
    }
    let first = node.prevSibling;
    while (first && (!/^[,({]$/.test(first.name) || parent.name === "AssignStatement"))
      first = first.prevSibling;
    const from = first?.to ?? parent.from;
    const head = outline.sourceOf({ from, to: node.from }).slice(0, -1).trim();
    if (isKeyed) return { name: head.replace(/^[.["']+|["'\]]+$/g, ""), isMember: true };
    return (language.declaration ?? plainDeclaration)(head, "");
  }

  function visit(node: SyntaxNode, outer: Place, declared?: Declaration, depth = 0): void {
    const { name, from, to } = node;
    const children: SyntaxNode[] = [];
    for (let child = node.firstChild; child && depth < DEEPEST; child = child.nextSibling) {
      isFaulty ||= child.type.isError;
      if (!PUNCTUATION.test(child.name) && child.to > child.from) children.push(child);
    }
    if (STATEMENT.test(name) && language.harmless?.test(outline.textOf(node))) return;
    let place = outer;
    if ((STATEMENT.test(name) || name === "Block") && !declared) {
      if (name !== "Block") outline.statements.push({ from, to });
      place = { path: place.path, scope: place.scope };
    } else if (SCOPE.test(name)) {
      const title = children.findLast((child) => SCOPE_NAME.test(child.name));
      const words = /[\w$]+(?=\s*(?:\(|$))/.exec(title ? outline.textOf(title) : "") ?? [];
      const scope = /^(?:Function|Method)/.test(name) ? { from, to } : place.scope;
      place = { path: [...place.path, ...words], scope };
    }
    if (declared) {
      const path = declared.name ? [...place.path, declared.name] : place.path;
      const variable = outline.add(
        { ...(declared.isMember && place), scope: place.scope, ...declared, from, to },
        path.join("."),
      );
      place = { ...place, ...variable, path, owner: place.isArgument ? place.owner : variable };
    }
    // The items of a record and the arguments of a call are named by their positions.
    let isRecord = false;
    const callee =
      /^Arg\w*List$/.test(name) && !declared
        ? /[\w$]*$/.exec(before(from).slice(-60))![0]
        : undefined;
    const isList = LIST.test(name) || callee === "of";
    if (callee !== undefined && !isList) {
      isRecord = callee !== "Map" && !WRAPPER.test(callee);
      if (isRecord) place = { ...place, path: [...place.path, callee], isArgument: true };
    } else if (isList || (declared && language.opens?.test(outline.textOf(node)))) {
      const kinds = new Set(
        children
          .filter((child) => child.name !== "{")
          .map((child) => /^&?[[{]/.test(outline.textOf(child))),
      );
      const entries = code.slice(from, isList ? to : from + 200);
      isRecord = isList && (kinds.size > 1 || NO_ENTRY.test(entries));
      const isShape = name === "TupleExpression" && place.isArgument;
      if (!isRecord && place.owner) place.owner.isArray ||= !isShape && TWO_NUMBERS.test(entries);
      if (!isRecord && isList) return;
    }
    const skipped = Number(children[0]?.name === "{");
    for (const [k, child] of children.entries()) {
      const start = outline.textOf(child);
      const isFirst = child.from === from && !node.type.isTop;
      let inner = isFirst ? undefined : declarationOf(child, node);
      if (isRecord && k >= skipped && !KEYED.test(child.name) && /[[{(]/.test(start))
        inner ??= { name: String(k - skipped), isMember: true };
      if (node.type.isTop && BARE.test(start)) inner ??= { name: "" };
      visit(child, place, inner, depth + 1);
    }
  }

  visit(tree.topNode, { path: [] });
  const isProse = isFaulty && language.lists !== "{" && /^(?:\.txt|\.md|)$/.test(file.extension);
  return isProse || outline.candidates(file.part).length === 0 ? undefined : outline;
}

import type { SyntaxNode } from "@lezer/common";
import type { NumberFile } from "../number-file.ts";
import { type Declaration, type Dialect, plainDeclaration } from "./language.ts";
import { Outline, TWO_NUMBERS, type Variable } from "./outline.ts";
import { NO_ENTRY, parse } from "./parse.ts";

// Nodes, as Lezer's grammars of C++, Python, JavaScript and Rust name them.
const SCOPE = /^(?:Namespace|Class|Struct|Function|Method|Mod|Impl)(?:Def|Declarati|Spec|Item)/;
const SCOPE_NAME = /Identifier$|^(?:Variable|Property)(?:Name|Definition)$|Declarator$/;
const LIST = /^(?:InitializerList|ArrayExpression|TupleExpression|BracketedTokens)$/;
const KEYED = /^(?:DictionaryExpression|Property|FieldInitializer|InitializerPair|ArgList)$/;
const STATEMENT = /^(?:Expression|Assign|Update|Delete)Statement$/;
const PUNCTUATION = /^[()[\]},]$|Comment$|^PreprocDirective$/;

/** Functions that only wrap what they are given. */
const WRAPPER =
  /^(?:\w*(?:[dD]ict|[aA]rray|[tT]ensor|[mM]atrix)|freeze|from|Map|float\d*|u?int\d*|arr[12])?$/;
/** A value that stands alone, as a console prints it. */
const BARE = /^(?:[[({][\s[({]*[-+.\d]|[\w.]*(?:array|tensor|matrix)\()/i;
const DEEPEST = 200;

/** Where a node lies: its path, and the variable whose value it is a part of. */
interface Place extends Pick<Variable, "handle" | "scope" | "isConstant" | "isArgument"> {
  readonly path: readonly string[];
  readonly owner?: Variable;
}

/** Every value in a program, at any depth, by its path. Undefined for a print among prose. */
export function outlineBySyntax(
  file: NumberFile,
  text: string,
  language: Dialect,
): Outline | undefined {
  if (!language.grammar) return undefined;
  const { root, code, isFaulty } = parse(language.prepare?.(text) ?? text, language);
  if (isFaulty && language.lists !== "{" && /^(?:\.txt|\.md|)$/.test(file.extension))
    return undefined;
  const outline = new Outline(file, code, language);
  visit(outline, root, { path: [] }, 0);
  return outline.candidates(file.part).length > 0 ? outline : undefined;
}

/** `declared` is what the node is called, if it is a whole value. */
function visit(
  outline: Outline,
  node: SyntaxNode,
  place: Place,
  depth: number,
  declared?: Declaration,
): void {
  const { name, from, to } = node;
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child && depth < DEEPEST; child = child.nextSibling)
    if (!PUNCTUATION.test(child.name) && child.to > child.from) children.push(child);

  if (STATEMENT.test(name) && outline.language.harmless?.test(outline.textOf(node))) return;
  if (STATEMENT.test(name) && !declared) outline.statements.push({ from, to });
  if (declared) {
    const path = declared.name ? [...place.path, declared.name] : place.path;
    const inherited = declared.isMember ? place : { scope: place.scope };
    const variable = outline.add({ ...inherited, ...declared, from, to }, path.join("."));
    place = { ...variable, path, owner: place.isArgument ? place.owner : variable };
  } else if (STATEMENT.test(name) || name === "Block" || SCOPE.test(name)) {
    const title = SCOPE.test(name) && children.findLast((child) => SCOPE_NAME.test(child.name));
    const words = /[\w$]+(?=\s*(?:\(|$))/.exec(title ? outline.textOf(title) : "") ?? [];
    const scope = /^(?:Function|Method)/.test(name) ? { from, to } : place.scope;
    place = { path: [...place.path, ...words], scope };
  }

  const isCall = /^Arg\w*List$/.test(name) && !declared;
  const callee = isCall ? /[\w$]*$/.exec(outline.leadTo(from).slice(-60))![0] : "";
  const isList = LIST.test(name) || callee === "of";
  // A list is an array if its items are alike. If not, it is a record, as a call's arguments are.
  const items = children.filter((child) => child.name !== "{");
  const kinds = new Set(isList ? items.map((item) => /^&?[[{]/.test(outline.textOf(item))) : []);
  const entries = outline.code.slice(from, isList ? to : from + 200);
  const isRecord = isList ? kinds.size > 1 || NO_ENTRY.test(entries) : !WRAPPER.test(callee);
  if (isRecord && !isList) place = { ...place, path: [...place.path, callee], isArgument: true };
  const isArray = !isRecord && (isList || (declared && outline.language.opens?.test(entries)));
  const isShape = name === "TupleExpression" && place.isArgument;
  if (isArray && !isShape && place.owner && TWO_NUMBERS.test(entries)) place.owner.isArray = true;
  if (isArray && isList) return;

  for (const [k, child] of children.entries()) {
    const start = outline.textOf(child);
    const isItem = isRecord && child.name !== "{" && !KEYED.test(child.name) && /[[{(]/.test(start);
    const inner =
      (child.from > from ? declarationOf(outline, child, node) : undefined) ??
      (isItem ? { name: String(k - children.length + items.length), isMember: true } : undefined) ??
      (node.type.isTop && BARE.test(start) ? { name: "" } : undefined);
    visit(outline, child, place, depth + 1, inner);
  }
}

/** What the value at `node` is called, if an assignment, a key or a `return` leads up to it. */
function declarationOf(
  outline: Outline,
  node: SyntaxNode,
  parent: SyntaxNode,
): Declaration | undefined {
  const { declaration = plainDeclaration, lists } = outline.language;
  const [lead, value] = [outline.leadTo(node.from), outline.textOf(node)];
  const [end, isKeyed] = [lead.slice(-80), KEYED.test(parent.name)];
  if (/\b(?:return|default)$/.test(end) && /[[{*/]/.test(value))
    return { name: "", isMember: true };
  // C++ needs no "=": std::array<int, 2> h{1, 2}.
  const isDeclared =
    /^(?:Init|Field)Decl/.test(parent.name) || (/>\s*\w+$/.test(end) && value[0] === "{");
  const isDirect = isDeclared && /^(?:Initializer|Argument)List/.test(node.name);
  if (!isDirect && !(isKeyed ? /[:=]$/ : /(?<![-+*/%&|^=!<]|\W>)=$/).test(end)) return undefined;
  // Macros lead the grammar astray in C's types, so there the text says where a head starts.
  if (lists === "{" && !isKeyed) {
    const head =
      /\bstruct\s*\{[^{}]*\}[^;{}]*$/.exec(lead)?.[0] ?? lead.split(/[;{}]|^[ \t]*#.*/m).at(-1)!;
    return declaration(head.replace(/=$/, ""), value);
  }
  let comma = parent.name === "AssignStatement" ? null : node.prevSibling;
  while (comma && !/^[,({]$/.test(comma.name)) comma = comma.prevSibling;
  const head = outline
    .sourceOf({ from: comma?.to ?? parent.from, to: node.from })
    .replace(/\s*.$/, "");
  return isKeyed
    ? { name: head.replace(/^[.["']+|["'\]]+$/g, ""), isMember: true }
    : declaration(head, "");
}

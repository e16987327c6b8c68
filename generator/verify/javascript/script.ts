import type { ts as TypeScript } from "ts-morph";
import { host } from "../../host/index.ts";

/**
 * A module as the body of a function that returns its exports. Types are only cut out, which is
 * several times quicker than `transpile`, and leaves every other character as it was written.
 */
export function toScript(text: string, isTyped: boolean): string {
  const { ts } = host.library("ts-morph");
  const file = ts.createSourceFile("/kernel.ts", text, ts.ScriptTarget.ES2022);
  const [pieces, exported] = [[] as string[], [] as string[]];
  let done = 0;
  const cut = (start: number, end: number, instead = ""): void => {
    pieces.push(text.slice(done, start), instead);
    done = end;
  };

  const visit = (node: TypeScript.Node): void => {
    if (ts.isNonNullExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) {
      visit(node.expression);
      return cut(node.expression.end, node.end);
    }
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
      return cut(node.getStart(file), node.end, ";");
    const { type, typeParameters, typeArguments, questionToken } = node as Annotated;
    ts.forEachChild(
      node,
      (child) => {
        // A node starts where the token before it ends, which for a type is its colon.
        if (child === type) cut(child.pos - 1, child.end);
        else if (child === questionToken && ts.isParameter(node)) cut(child.pos, child.end);
        else visit(child);
      },
      (children) => {
        if (children !== typeParameters && children !== typeArguments) children.forEach(visit);
        else cut(children.pos - 1, text.indexOf(">", children.end) + 1);
      },
    );
  };

  for (const statement of file.statements) {
    const isValue = ts.isFunctionDeclaration(statement) || ts.isVariableStatement(statement);
    const [first] = (isValue && statement.modifiers) || [];
    if (isValue && first?.kind === ts.SyntaxKind.ExportKeyword) {
      const declarations = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement];
      exported.push(...declarations.map(({ name }) => name!.getText(file)));
      cut(first.getStart(file), first.end);
    }
    if (isTyped) visit(statement);
  }
  return `${pieces.join("")}${text.slice(done)}\n;return { ${exported.join()} };`;
}

interface Annotated {
  readonly type?: TypeScript.Node;
  readonly questionToken?: TypeScript.Node;
  readonly typeParameters?: TypeScript.NodeArray<TypeScript.Node>;
  readonly typeArguments?: TypeScript.NodeArray<TypeScript.Node>;
}

/** Any TypeScript as CommonJS. The compiler mends what it cannot parse, so that is refused first. */
export function transpile(text: string): string {
  const { ts } = host.library("ts-morph");
  const { outputText, diagnostics: [fault] = [] } = ts.transpileModule(text, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    reportDiagnostics: true,
  });
  if (fault) throw new SyntaxError(ts.flattenDiagnosticMessageText(fault.messageText, " "));
  return outputText;
}

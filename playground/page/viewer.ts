import { StreamLanguage, type StreamParser, syntaxHighlighting } from "@codemirror/language";
import { c } from "@codemirror/legacy-modes/mode/clike";
import { typescript } from "@codemirror/legacy-modes/mode/javascript";
import { octave } from "@codemirror/legacy-modes/mode/octave";
import { wast } from "@codemirror/legacy-modes/mode/wast";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** By extension. Any other is TypeScript or JavaScript. */
const MODES: Readonly<Record<string, StreamParser<unknown>>> = { h: c, m: octave, wat: wast };

/** The browser's own would select only the lines that are drawn. */
function selectAll(view: EditorView): boolean {
  view.dispatch({ selection: { anchor: 0, head: view.state.doc.length } });
  return true;
}

/** Shows a file, highlighted. Only the lines in sight are drawn, so it may be of any length. */
export function show(parent: HTMLElement, name: string, doc: string): void {
  const extensions = [
    StreamLanguage.define(MODES[name.split(".").at(-1)!] ?? typescript),
    syntaxHighlighting(classHighlighter),
    lineNumbers(),
    keymap.of([{ key: "Mod-a", run: selectAll }]),
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ "aria-label": `The code of ${name}`, inputmode: "none" }),
  ];
  const view = EditorView.findFromDOM(parent) ?? new EditorView({ parent });
  view.setState(EditorState.create({ doc, extensions }));
  view.scrollDOM.scrollTo(0, 0);
}

import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

export interface Editor {
  readonly text: string;
  /** One step of the history, so that undoing brings the former text back. */
  load(text: string): void;
  replace(from: number, to: number, insert: string): void;
  /** Marks a line, from 1, or takes the mark away. */
  mark(fault?: { readonly line: number; readonly message: string }): void;
}

export interface EditorHooks {
  readonly complete: CompletionSource;
  onChange(): void;
  onSolve(): void;
}

const colors = HighlightStyle.define([
  { tag: tags.comment, color: "#66717f" },
  { tag: tags.propertyName, color: "#0b5cad" },
  { tag: tags.string, color: "#8a4500" },
]);

export function createEditor(parent: HTMLElement, { complete, onChange, onSolve }: EditorHooks): Editor {
  const view = new EditorView({
    parent,
    extensions: [
      [lineNumbers(), lintGutter(), history(), drawSelection(), bracketMatching(), EditorView.lineWrapping],
      [yaml(), syntaxHighlighting(colors), autocompletion({ override: [complete], icons: false })],
      keymap.of([{ key: "Mod-Enter", run: () => (onSolve(), true) }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Problem file" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ],
  });
  return {
    get text() {
      return view.state.sliceDoc();
    },
    load: (insert) =>
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert },
        annotations: isolateHistory.of("full"),
      }),
    replace: (from, to, insert) => view.dispatch({ changes: { from, to, insert } }),
    mark(fault) {
      const { doc } = view.state;
      const marks = (fault ? [fault] : []).map(({ line, message }) => {
        const { from, to, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
        return { from: from + text.search(/\S|$/), to, message, severity: "error" as const };
      });
      view.dispatch(setDiagnostics(view.state, marks));
    },
  };
}

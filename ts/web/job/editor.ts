// The job's text, with its fault written beneath the line that has it.

import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, WidgetType } from "@codemirror/view";
import { basicSetup, EditorView } from "codemirror";
import { h, messageOf } from "../dom.js";
import type { Fault } from "../inspect/read.js";
import { jobLanguage } from "./language.js";

class FaultNote extends WidgetType {
  constructor(private readonly message: string) {
    super();
  }

  override toDOM(): HTMLElement {
    return h("div", { class: "fault-note" }, this.message);
  }
}

const setNotes = StateEffect.define<DecorationSet>();

const notes = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, { effects, changes }) => effects.find((effect) => effect.is(setNotes))?.value ?? shown.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private faultAt?: number;

  constructor(parent: HTMLElement, onEdit: () => void) {
    const extensions = [
      basicSetup,
      jobLanguage,
      notes,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Job, in YAML or JSON" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** As an edit, so that undo brings the old text back. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  /** Changes only the stretch that differs, so that neither the cursor nor the page moves. */
  amend(text: string): void {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === text[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    });
  }

  focus(): void {
    this.view.focus();
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text));
    this.view.focus();
  }

  mark(found?: Fault): void {
    const { state } = this.view;
    if (!found?.place) {
      this.faultAt = undefined;
      this.view.dispatch(setDiagnostics(state, []), { effects: setNotes.of(Decoration.none) });
      return;
    }
    const message = messageOf(found.fault);
    const line = state.doc.line(Math.min(found.place.line, state.doc.lines));
    const from = Math.min(line.from + found.place.column - 1, line.to);
    const to = from + state.sliceDoc(from, line.to).search(/[:,\]}]|\s+#|$/);
    const note = Decoration.widget({ widget: new FaultNote(message), block: true, side: 1 }).range(line.to);
    const tint = Decoration.line({ class: "fault-line" }).range(line.from);
    this.faultAt = from;
    this.view.dispatch(setDiagnostics(state, [{ from, to, severity: "error", message }]), {
      effects: setNotes.of(Decoration.set([tint, note], true)),
    });
  }

  goToFault(): void {
    if (this.faultAt === undefined) return;
    this.view.dispatch({ selection: { anchor: this.faultAt }, scrollIntoView: true });
    this.view.focus();
  }
}

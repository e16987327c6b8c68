import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Field, Form } from "../build/catalogue.ts";
import type { Answer, Draft } from "../protocol.ts";
import { fieldBlamed } from "./blame.ts";
import { Control } from "./control.tsx";
import { draftOf, flagOf, formOf, FORMS, withOptions } from "./draft.ts";
import { Numbers } from "./numbers.tsx";
import { Drawing, PLAIN } from "./widgets.tsx";

export interface Editing {
  readonly draft: Draft;
  edit(draft: Draft, isTyped?: boolean): void;
}

/** The answer to the present draft, and the last of each part that any draft had. */
export interface Answered {
  readonly answer: Answer;
  readonly seen: Answer;
}

/** These only group the fields. An option needs no place in them to be shown. */
const WHERE = ["lang", "type", "target", "fma", "tables"];
const SEARCH = ["minimize", "maxMuls", "method", "effort", "seed", "name"];

/** On a phone the form stands above the code, so less of it starts open. */
const IS_WIDE = matchMedia("(width >= 760px)").matches;

export function RequestForm({ draft, edit, answer, seen }: Editing & Answered): VNode {
  const { kind, operands, options } = draft;
  const form = formOf(kind);
  const { failure } = answer;
  const blamed = failure && fieldBlamed(failure, draft);
  const { notes = [], grids = [] } = (failure ? answer : seen).reading ?? {};
  const isRuledOut = (name: string, value: string | true): boolean =>
    !!seen.ruledOut?.includes(`${kind} ${name}=${value}`);

  const row = (
    name: string,
    label: string,
    help: string,
    control: (input: object) => VNode,
  ): VNode => {
    const [id, isBlamed] = [`field-${name}`, name === blamed];
    const grid = grids.find(({ field }) => field === name);
    return (
      <div class="field" key={name}>
        <label for={id}>{label}</label>
        {control({ id, "aria-invalid": isBlamed, "aria-describedby": `${id}-about` })}
        <div id={`${id}-about`} class="about">
          {isBlamed && <p role="alert">{failure}</p>}
          <p class="help">{help}</p>
        </div>
        {grid && <Drawing of={[grid]} draw={(plots, width) => plots.gridPlots(grid, width)} />}
      </div>
    );
  };

  const optionRow = (field: Field): VNode => {
    const { name, flag, help } = field;
    const set = (to: string | boolean, isTyped = false, files = draft.files): void => {
      const givesSize = !(name in options) && form!.sizedBy.includes(name);
      const rest = { ...draft, files, ...(givesSize && { operands: "" }) };
      edit(withOptions(rest, { [name]: to || undefined }), isTyped);
    };
    const [, about = help, usual] = /^(.*) \(default: (.*)\)$/.exec(help) ?? [];
    return row(name, flag, about, (input) => (
      <Control
        {...{ field, input, draft, usual, set }}
        isRuledOut={(choice) => isRuledOut(name, choice)}
      />
    ));
  };

  const applies = ({ name, type, choices = [] }: Field): boolean => {
    const values = type === "switch" ? [true as const] : choices;
    const isNeeded = name in options || name === blamed || form!.sizedBy.includes(name);
    return isNeeded || values.length === 0 || values.some((value) => !isRuledOut(name, value));
  };
  const fields = form?.fields.filter(applies) ?? [];
  const named = (names: readonly string[]): Field[] =>
    names.flatMap((name) => fields.filter((field) => field.name === name));
  const data = fields.filter(
    ({ name, type }) => type === "numbers" || form!.sizedBy.includes(name),
  );
  const others = fields.filter(
    (field) => ![...data, ...named(WHERE), ...named(SEARCH)].includes(field),
  );
  const strays = Object.keys(options).filter(
    (name) => !fields.some((field) => field.name === name),
  );

  return (
    <form class="card request" aria-label="Request" onSubmit={(event) => event.preventDefault()}>
      <Group title="What to compute" isOpen>
        {row("kind", "kind", form?.summary ?? "", (input) => (
          <select
            {...input}
            value={kind}
            onChange={(event) => edit(asKind(formOf(event.currentTarget.value)!, draft))}
          >
            {!form && <option value={kind}>{kind}</option>}
            {FORMS.map((each) => (
              <option key={each.kind} value={each.kind}>
                {each.kind}
              </option>
            ))}
          </select>
        ))}
        {form?.takes === "files"
          ? row("operands", "file", "Paste or drop it, in any common format", (input) => (
              <Numbers
                input={input}
                stem={kind}
                value={operands}
                files={draft.files}
                isOperand
                set={(operands, isTyped, files) => edit({ ...draft, operands, files }, isTyped)}
              />
            ))
          : row("operands", "size", sizeHelp(form), (input) => (
              <input
                {...input}
                {...PLAIN}
                value={operands}
                onInput={(event) => edit({ ...draft, operands: event.currentTarget.value }, true)}
              />
            ))}
        {strays.map((name) =>
          row(name, flagOf(name), "", (input) => (
            <button
              {...input}
              type="button"
              onClick={() => edit(withOptions(draft, { [name]: undefined }))}
            >
              Remove
            </button>
          )),
        )}
        {data.map(optionRow)}
        {notes.map((note) => (
          <p class="note">{note}</p>
        ))}
      </Group>
      <Group title="Where it runs" isOpen>
        {named(WHERE).map(optionRow)}
      </Group>
      {others.length > 0 && (
        <Group title="Options" isOpen={IS_WIDE || others.some(({ name }) => name === blamed)}>
          {others.map(optionRow)}
        </Group>
      )}
      <Group title="Search and name" isOpen={SEARCH.some((name) => name === blamed)}>
        {named(SEARCH).map(optionRow)}
      </Group>
    </form>
  );
}

/** It opens when it is told to, and only the user closes it. */
function Group(props: { title: string; isOpen: boolean; children: ComponentChildren }): VNode {
  const details = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => void (details.current!.open ||= props.isOpen), [props.isOpen]);
  return (
    <details ref={details}>
      <summary>{props.title}</summary>
      {props.children}
    </details>
  );
}

function sizeHelp(form?: Form): string {
  const usual = form?.takes === "shape" ? "Such as 16, 2^10 or 8x8" : "Such as 16 or 2^10";
  const others = form?.sizedBy.map(flagOf).join(" or ");
  return others ? `${usual}. ${others} can give it` : usual;
}

/** The kind's first example, for the same language and target. An example's files do not exist. */
function asKind({ kind, takes, example, fields }: Form, { options, files }: Draft): Draft {
  const draft = draftOf(takes === "files" ? kind : `${kind} ${example}`, files);
  const kept = fields.filter(
    ({ name, choices }) =>
      name in options && WHERE.includes(name) && (choices?.includes(String(options[name])) ?? true),
  );
  return withOptions(draft, Object.fromEntries(kept.map(({ name }) => [name, options[name]])));
}

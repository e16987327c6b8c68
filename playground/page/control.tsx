import type { VNode } from "preact";
import type { Field } from "../build/catalogue.ts";
import type { Draft } from "../protocol.ts";
import { Numbers } from "./numbers.tsx";
import { PLAIN } from "./widgets.tsx";

interface Props {
  readonly field: Field;
  /** The attributes that tie it to its label and its message. */
  readonly input: object;
  readonly draft: Draft;
  /** What an empty field means. */
  readonly usual?: string;
  isRuledOut(choice: string): boolean;
  set(value: string | boolean, isTyped?: boolean, files?: Draft["files"]): void;
}

/** What sets one option, chosen by the option's type. */
export function Control(props: Props): VNode {
  const { field, input, draft, usual, set } = props;
  const { name, type, choices } = field;
  const value = String(draft.options[name] ?? "");
  if (choices) return <Choice {...props} value={value} choices={choices} />;
  if (type === "switch")
    return (
      <input
        {...input}
        type="checkbox"
        checked={!!value}
        onChange={(event) => set(event.currentTarget.checked)}
      />
    );
  if (type === "numbers" || type === "file")
    return (
      <Numbers
        {...{ input, value, set }}
        stem={name}
        files={draft.files}
        takesList={type === "numbers"}
      />
    );
  return (
    <input
      {...input}
      {...PLAIN}
      placeholder={usual}
      value={value}
      onInput={(event) => set(event.currentTarget.value, true)}
    />
  );
}

/** A choice that is ruled out can still be made, as the first of two changes. */
function Choice(props: Props & { value: string; choices: readonly string[] }): VNode {
  const { input, value, choices, usual = "default", isRuledOut, set } = props;
  const offered = choices.includes(value) || !value ? choices : [...choices, value];
  const item = (choice: string): VNode => (
    <option key={choice} value={choice}>
      {choice}
    </option>
  );
  const ruledOut = offered.filter(isRuledOut);
  return (
    <select
      {...input}
      class={value ? "" : "unset"}
      value={value}
      onChange={(event) => set(event.currentTarget.value)}
    >
      <option value="">({usual})</option>
      {offered.filter((choice) => !isRuledOut(choice)).map(item)}
      {ruledOut.length > 0 && <optgroup label="With other options">{ruledOut.map(item)}</optgroup>}
    </select>
  );
}

import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { quote, wordsOf } from "../../generator/request/shell.ts";
import type { Draft } from "../protocol.ts";
import { bytesText, PLAIN } from "./widgets.tsx";

/** A longer text makes a text area slow. */
const MOST_BYTES_TO_EDIT = 200_000;

interface Props {
  /** The attributes of its input. */
  readonly input: object;
  /** What pasted text is saved as, before ".txt". */
  readonly stem: string;
  readonly value: string;
  readonly files: Draft["files"];
  /** Whether the value is a command's operands, which can be several files. */
  readonly isOperand?: boolean;
  /** Whether the value can be the numbers themselves. */
  readonly takesList?: boolean;
  set(value: string, isTyped: boolean, files: Draft["files"]): void;
}

/** A field that names a file, which can be pasted, dropped, opened or edited. */
export function Numbers({ input, stem, value, files, isOperand, takesList, set }: Props): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const [isTarget, setTarget] = useState(false);
  const named = (isOperand ? wordsOf(value) : [value]).map((name) =>
    files.has(name) ? name : name.replace(/#[^#]*$/, ""),
  );

  const attach = (added: readonly (readonly [string, Uint8Array])[]): void => {
    const names = added.map(([name]) => name);
    const missing = named.filter((name) => !files.has(name));
    // A link or a command may name a file that it does not hold.
    const isAwaited = names.some((name) => missing.includes(name));
    const next = isOperand ? names.map(quote).join(" ") : names[0]!;
    set(isAwaited ? value : next, false, new Map([...files, ...added]));
  };
  const open = async (list: FileList): Promise<void> => {
    const read = async (file: File): Promise<[string, Uint8Array]> => [
      file.name,
      new Uint8Array(await file.arrayBuffer()),
    ];
    if (list.length > 0) attach(await Promise.all(Array.from(list, read)));
  };
  /** Anything but a name, or a short list that the option takes as it is, becomes a file. */
  const take = (event: Event, data: DataTransfer): void => {
    const text = data.getData("text");
    const isShortList = takesList && /^[\d .,;/e+-]{0,100}$/i.test(text);
    const isInArea = event.target instanceof HTMLTextAreaElement;
    if (data.files.length === 0 && (isInArea || isShortList || !/[\s,;]/.test(text.trim()))) return;
    event.preventDefault();
    if ((text && event.type === "paste") || data.files.length === 0)
      attach([[`${stem}.txt`, new TextEncoder().encode(text)]]);
    else void open(data.files);
  };

  const edited =
    isOperand && named.length === 0 ? [`${stem}.txt`] : named.filter((name) => files.has(name));
  return (
    <div
      class={isTarget ? "numbers target" : "numbers"}
      onPaste={(event) => take(event, event.clipboardData!)}
      onDragOver={(event) => (event.preventDefault(), setTarget(true))}
      onDragLeave={() => setTarget(false)}
      onDrop={(event) => (setTarget(false), take(event, event.dataTransfer!))}
    >
      <input
        {...input}
        {...PLAIN}
        placeholder="paste, or drop a file"
        value={value}
        onInput={(event) => set(event.currentTarget.value, true, files)}
      />
      <button
        type="button"
        aria-label={`Open a file for ${stem}`}
        onClick={() => picker.current!.click()}
      >
        Open…
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        multiple
        onChange={({ currentTarget: chosen }) =>
          void open(chosen.files!).then(() => (chosen.value = ""))
        }
      />
      {edited.map((name, i) => (
        <Contents
          key={i}
          name={name}
          bytes={value ? files.get(name) : undefined}
          set={(bytes) => set(value || name, true, new Map(files).set(name, bytes))}
        />
      ))}
    </div>
  );
}

/** A file that is dropped anywhere else goes to the first such field, and is not opened as a page. */
export function catchDrops(): void {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const { dataTransfer, defaultPrevented } = event;
    if (defaultPrevented || !dataTransfer?.files.length) return;
    event.preventDefault();
    document.querySelector(".numbers")?.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
}

function Contents({
  name,
  bytes = new Uint8Array(),
  set,
}: {
  name: string;
  bytes?: Uint8Array;
  set(bytes: Uint8Array): void;
}): VNode {
  const text = useMemo(
    () => (bytes.length > MOST_BYTES_TO_EDIT ? undefined : new TextDecoder().decode(bytes)),
    [bytes],
  );
  if (text === undefined || /[\0\uFFFD]/.test(text))
    return (
      <p class="note">
        {name}: {bytesText(bytes.length)}
      </p>
    );
  return (
    <textarea
      {...PLAIN}
      aria-label={`The text of ${name}`}
      rows={5}
      wrap="off"
      value={text}
      onInput={(event) => set(new TextEncoder().encode(event.currentTarget.value))}
    />
  );
}

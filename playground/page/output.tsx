import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Result } from "../protocol.ts";
import { commandOf, draftOf, PROGRAM } from "./draft.ts";
import type { Answered, Editing } from "./form.tsx";
import { bytesText, CopyButton, PLAIN, save } from "./widgets.tsx";

interface Sharing {
  readonly link: { readonly fragment: string; readonly isWhole: boolean };
  readonly result?: Result;
}

/** The command, which can be edited as the form can. */
export function CommandBar({ draft, edit, link, result }: Editing & Sharing): VNode {
  // What is being typed is shown as it is typed, and not in its usual spelling.
  const [typed, setTyped] = useState<string>();
  const type = (text: string): void => {
    setTyped(text);
    edit(draftOf(text, draft.files), true);
  };
  return (
    <section class="command" aria-label="Command and link">
      <label>
        <span>{PROGRAM}</span>
        <input
          {...PLAIN}
          aria-label="Command"
          value={typed ?? commandOf(draft)}
          onInput={(event) => type(event.currentTarget.value)}
          onBlur={() => setTyped(undefined)}
        />
      </label>
      <CopyButton label="Copy command" text={result?.command} />
      <CopyButton label="Copy link" text={new URL(link.fragment, location.href).href} />
      {!link.isWhole && (
        <p class="note">The files are too large for the link, which only names them.</p>
      )}
    </section>
  );
}

interface Stopping {
  readonly isStopped: boolean;
  setStopped(isStopped: boolean): void;
}

export function Output(props: Answered & Stopping): VNode {
  const { answer, seen } = props;
  const [chosen, choose] = useState<string>();
  const files = seen.result?.files ?? [];
  const [name, text] = files.find(([name]) => name === chosen) ?? files[0] ?? ["", ""];
  const isCurrent = !!answer.result;
  return (
    <section class="card output" aria-label="Code">
      <div class="bar">
        <div class="files">
          {files.map(([each]) => (
            <button type="button" aria-pressed={each === name} onClick={() => choose(each)}>
              {each}
            </button>
          ))}
        </div>
        {files.length > 0 && name !== files[0]![0] && (
          <button type="button" disabled={!isCurrent} onClick={() => save(name, text)}>
            Save this file
          </button>
        )}
        <CopyButton label="Copy" text={isCurrent ? text : undefined} />
        <button
          type="button"
          class="primary"
          disabled={!isCurrent}
          onClick={() => save(...files[0]!)}
        >
          Download
        </button>
      </div>
      <Status {...props} />
      <Code name={name} text={text} isCurrent={isCurrent} />
    </section>
  );
}

function Status({ answer, isStopped, setStopped }: Answered & Stopping): VNode {
  const { result, failure, progress = "Starting", isDone } = answer;
  const isBusy = !isDone && !isStopped;
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    setSeconds(0);
    if (!isBusy) return;
    const timer = setInterval(() => setSeconds((before) => before + 1), 1000);
    return () => clearInterval(timer);
  }, [isBusy]);

  const size = result && bytesText(new Blob([result.files[0]![1]]).size);
  return (
    <div class={isBusy ? "status busy" : "status"}>
      <p role="status">
        {result && <span class="good">✓ Verified against its definition · {size}</span>}
        {failure && (
          <button type="button" class="bad" onClick={showFailure}>
            Nothing was generated. See why
          </button>
        )}
        {!isDone && <span>{isStopped ? "Stopped" : `${progress}…`}</span>}
      </p>
      {isBusy && seconds > 0 && <span>{seconds} s</span>}
      {!isDone && (
        <button type="button" onClick={() => setStopped(!isStopped)}>
          {isStopped ? "Start again" : "Stop"}
        </button>
      )}
    </div>
  );
}

function showFailure(): void {
  document.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
}

function Code({
  name,
  text,
  isCurrent,
}: {
  name: string;
  text: string;
  isCurrent: boolean;
}): VNode {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    void import("./viewer.ts").then(({ show }) => show(frame.current!, name, text));
  }, [name, text]);
  return <div class={isCurrent ? "code" : "code stale"} ref={frame} />;
}

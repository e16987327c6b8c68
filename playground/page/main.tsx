import { render, type VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Answer, Draft, Task } from "../protocol.ts";
import { commandOf, draftAt, draftOf, fragmentOf } from "./draft.ts";
import { Dataflow } from "./dataflow.tsx";
import { Engine } from "./engine.ts";
import { RequestForm } from "./form.tsx";
import { Insights } from "./insights.tsx";
import { catchDrops } from "./numbers.tsx";
import { CommandBar, Output } from "./output.tsx";
import { STARTS } from "./starts.ts";

/** How long the keys must rest before what they typed is generated. */
const TYPING_MS = 350;

const engine = new Engine();

const links = STARTS.map(({ title, command, files = {} }) => {
  const encoded = Object.entries(files).map(
    ([name, text]) => [name, new TextEncoder().encode(text)] as const,
  );
  return { title, href: fragmentOf(draftOf(command, new Map(encoded))).fragment };
});

const linkedTask = (): Task => ({ draft: draftAt(location.hash || links[0]!.href) });

function Playground(): VNode {
  const [task, setTask] = useState<Task & { isTyped?: boolean; isStopped?: boolean }>(linkedTask);
  // `seen` keeps the last of each part, so that the page does not empty while the next one is made.
  const [{ answer, seen }, setAnswers] = useState({ answer: {} as Answer, seen: {} as Answer });
  const { draft, isTyped, isStopped = false } = task;
  const link = useMemo(() => fragmentOf(draft), [draft]);

  useEffect(() => addEventListener("hashchange", () => setTask(linkedTask())), []);

  useLayoutEffect(() => {
    if (isStopped) return;
    setAnswers(({ seen }) => ({ answer: {}, seen }));
    let stop: (() => void) | undefined;
    const timer = setTimeout(
      () => {
        history.replaceState(null, "", link.fragment);
        document.title = `${commandOf(draft)} · kernelsmith`;
        stop = engine.run(task, (part) =>
          setAnswers((old) => ({
            answer: { ...old.answer, ...part },
            seen: { ...old.seen, ...part },
          })),
        );
      },
      isTyped ? TYPING_MS : 0,
    );
    return () => {
      clearTimeout(timer);
      stop?.();
    };
  }, [task]);

  const edit = (changed: Draft, isTyped = false): void =>
    setTask({ draft: changed, explained: task.explained, isTyped });
  const change = (changes: Partial<typeof task>): void =>
    setTask({ ...task, isTyped: false, isStopped: false, ...changes });

  return (
    <>
      <header>
        <h1>kernelsmith</h1>
        <p>FFTs, filters and matrices as one verified file. It all runs in this page.</p>
        <nav aria-label="Starting points">
          {links.map(({ title, href }) => (
            <a href={href} aria-current={href === link.fragment}>
              {title}
            </a>
          ))}
        </nav>
      </header>
      <main>
        <CommandBar draft={draft} edit={edit} link={link} result={answer.result} />
        <RequestForm draft={draft} edit={edit} answer={answer} seen={seen} />
        <div class="middle">
          <Output
            answer={answer}
            seen={seen}
            isStopped={isStopped}
            setStopped={(isStopped) => change({ isStopped })}
          />
          <Dataflow answer={answer} seen={seen} />
        </div>
        <Insights
          draft={draft}
          edit={edit}
          answer={answer}
          seen={seen}
          isStopped={isStopped}
          explain={change}
        />
      </main>
      <footer>
        Nothing that you type or drop leaves this page. <a href="licenses.txt">Licences</a>
      </footer>
    </>
  );
}

catchDrops();
render(<Playground />, document.body);

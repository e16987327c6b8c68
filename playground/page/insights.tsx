import type { VNode } from "preact";
import { counted, grouped } from "../../generator/messages.ts";
import type { Tradeoff } from "../../generator/plan/tradeoffs.ts";
import type { Export, Task } from "../protocol.ts";
import { withOptions } from "./draft.ts";
import type { Answered, Editing } from "./form.tsx";
import { bytesText, CopyButton, Drawing } from "./widgets.tsx";

interface Props extends Editing, Answered {
  readonly isStopped: boolean;
  explain(what: Pick<Task, "explained" | "isPatient">): void;
}

/** What `explain` prints, beside the code. */
export function Insights({ draft, edit, answer, seen, isStopped, explain }: Props): VNode | null {
  // Until the next kernel is there, the last one's parts stay, dimmed.
  const { result, explained, front } = seen;
  if (!result) return null;
  const shown = result.functions.find(({ name }) => name === explained)!;
  const awaited = <p class="note">{isStopped || answer.isDone ? "Stopped." : "Working…"}</p>;
  const pick = ({ options: { minimize, maxMuls } }: Tradeoff): void =>
    edit(withOptions(draft, { minimize, maxMuls: maxMuls?.toString() }));

  return (
    <aside class={answer.result ? "insights" : "insights stale"} aria-label="About the kernel">
      <section class="card">
        <h2>Operations and error</h2>
        <Counts
          functions={result.functions}
          shown={shown}
          choose={(name) => explain({ explained: name, isPatient: false })}
        />
        <p class="note">{memoryText(shown)}</p>
      </section>

      <section class="card">
        <h2>
          The trade-off for <code>{shown.name}</code>
        </h2>
        {!front ? (
          awaited
        ) : "points" in front ? (
          <>
            <Drawing
              of={[front, shown, draft]}
              draw={(plots, width) => [plots.frontPlot(front.points, shown, pick, width)]}
            />
            <p class="note">
              Click a point for that kernel. The ring is the one shown
              {shown.published.length > 0 && ", and crosses are published"}.
            </p>
          </>
        ) : (
          <p class="note">
            {front.absent}{" "}
            {front.needsPatience && (
              <button type="button" onClick={() => explain({ isPatient: true })}>
                Search
              </button>
            )}
          </p>
        )}
      </section>

      <section class="card">
        <h2>
          The algorithm of <code>{shown.name}</code>
        </h2>
        <ul class="steps">
          {shown.formula.map((step) => (
            <li style={{ marginLeft: `${step.search(/\S/)}ch` }}>{step}</li>
          ))}
        </ul>
      </section>

      <section class="card">
        <div class="titled">
          <h2>In gen.config.json</h2>
          <CopyButton label="Copy entry" text={answer.result?.configEntry} />
        </div>
        <pre class="entry">{result.configEntry}</pre>
      </section>
    </aside>
  );
}

function Counts(props: {
  functions: readonly Export[];
  shown: Export;
  choose(name: string): void;
}): VNode {
  return (
    <table>
      <thead>
        <tr>
          <th>Function</th>
          <th>Adds</th>
          <th>Muls</th>
          <th>
            <abbr title="Relative RMS error, measured">Error</abbr>
          </th>
        </tr>
      </thead>
      {props.functions.map(({ name, counts, samples, error, isExact, published }) => (
        <tbody key={name} class={name === props.shown.name ? "shown" : ""}>
          <tr>
            <th scope="row">
              <button
                type="button"
                aria-pressed={name === props.shown.name}
                onClick={() => props.choose(name)}
              >
                {name}
              </button>
              {samples && <small>for {counted(samples, "sample")}</small>}
            </th>
            <td>{grouped(counts.adds)}</td>
            <td>{grouped(counts.muls)}</td>
            <td>
              {isExact
                ? "exact"
                : error === undefined
                  ? "rounded"
                  : error && error.toExponential(1)}
            </td>
          </tr>
          {published.map(({ credit, adds, muls, comparable }) => (
            <tr class="published">
              <th scope="row">
                {credit}
                {comparable.includes("--") && <small>{comparable}</small>}
              </th>
              <td>{grouped(adds)}</td>
              <td>{grouped(muls)}</td>
              <td />
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}

function memoryText({ memory }: Export): string {
  if (!memory) return "Memory: its arrays hold values of no fixed size.";
  const parts = Object.entries(memory).flatMap(([what, bytes]) =>
    bytes > 0 ? `${bytesText(bytes)} of ${what}` : [],
  );
  return `Memory: ${parts.join(", ") || "no tables and no scratch arrays"}.`;
}

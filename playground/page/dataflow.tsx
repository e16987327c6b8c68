import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Answered } from "./form.tsx";
import { save } from "./widgets.tsx";

/** The graph of a small kernel. It is shown as an image, where an SVG can run nothing. */
export function Dataflow({ answer, seen: { picture, explained } }: Answered): VNode | null {
  const [isFull, setFull] = useState(false);
  if (!picture) return null;
  const isCurrent = !!answer.picture;
  return (
    <section class={isCurrent ? "card dataflow" : "card dataflow stale"}>
      <div class="titled">
        <h2>
          The dataflow of <code>{explained}</code>
        </h2>
        <button type="button" onClick={() => setFull(!isFull)}>
          {isFull ? "Fit" : "Full size"}
        </button>
        <button
          type="button"
          disabled={!isCurrent}
          onClick={() => save(`${explained}.svg`, picture)}
        >
          Save SVG
        </button>
      </div>
      <div class={isFull ? "picture full" : "picture"}>
        <img
          alt={`The dataflow graph of ${explained}`}
          src={`data:image/svg+xml,${encodeURIComponent(picture)}`}
        />
      </div>
    </section>
  );
}

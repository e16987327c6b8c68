import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

/** For an input that holds no prose. */
export const PLAIN = { spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;

export function bytesText(bytes: number): string {
  if (bytes < 1024) return `${bytes}\u00a0bytes`;
  const [size, unit] = bytes < 2 ** 20 ? [bytes / 2 ** 10, "KiB"] : [bytes / 2 ** 20, "MiB"];
  return `${Number(size.toFixed(1))}\u00a0${unit}`;
}

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** It is disabled while there is no text. */
export function CopyButton({ label, text }: { label: string; text?: string }): VNode {
  const [outcome, setOutcome] = useState("");
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text!);
      setOutcome("Copied");
    } catch {
      setOutcome("Not allowed");
    }
    setTimeout(() => setOutcome(""), 1500);
  };
  return (
    <button type="button" class="copy" disabled={text === undefined} onClick={copy}>
      {label}
      <span aria-live="polite">{outcome}</span>
    </button>
  );
}

type Plots = typeof import("./plots.ts");

/** Plots, drawn again when `of` or their width changes. Their library loads on first use. */
export function Drawing(props: {
  of: unknown[];
  draw(plots: Plots, width: number): Element[];
}): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) =>
      setWidth(Math.floor(entry!.contentRect.width)),
    );
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (width === 0) return;
    void import("./plots.ts").then((plots) => {
      // The point that the keyboard was on keeps it.
      const focused = frame.current?.querySelector(":focus")?.ariaLabel;
      frame.current?.replaceChildren(...props.draw(plots, width));
      for (const point of frame.current?.querySelectorAll<SVGElement>("[tabindex]") ?? [])
        if (point.ariaLabel === focused) point.focus({ preventScroll: true });
    });
  }, [width, ...props.of]);
  return <div class="drawing" ref={frame} />;
}

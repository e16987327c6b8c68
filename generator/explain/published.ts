import { parse } from "csv-parse/sync";
import { lazy } from "../arrays.ts";
import type { Counts } from "../graph/count.ts";
import { packagedText } from "../host/index.ts";
import type { Job } from "../model/request.ts";
import { creditOf, publishedRecords } from "./records.ts";

export interface Published extends Counts {
  readonly credit: string;
  /** Which of the kernel's routines does the same work. */
  readonly routine: number;
  /** The function of ours, and the options, that it can be compared with. */
  readonly comparable: string;
}

/** What others need for this transform, convolution or form of this size. */
export function publishedFor(job: Job): Published[] {
  const { kind, shape } = job;
  if (kind === "bilinear") return forForm(job);
  if ((job.channels ?? 1) > 1) return [];
  if (job.window !== undefined && kind !== "mdct") return [];
  return publishedRecords()
    .filter(
      (row) => shape.length === 1 && row.n === shape[0] && [kind, `i${kind}`].includes(row.kind),
    )
    .map((row) => ({
      adds: row.adds,
      muls: row.muls,
      credit: creditOf(row),
      routine: row.kind === kind ? 0 : 1,
      comparable:
        { cyclic: "Apply, with --prepared", irfft: "the inverse, with --norm none" }[row.kind] ??
        "",
    }));
}

const formRecords = lazy(() =>
  parse<Record<string, string>>(packagedText("spec/form-records.csv"), { columns: true }),
);

/** By the start of their columns' names. */
const FORM_CREDITS = { listing: "Selesnick and Burrus", plinopt: "PLinOpt" };

/** The records are for the stored forms, so they say nothing of any other matrices. */
function forForm({ shape: [n], at, form, minimize }: Job): Published[] {
  if (at !== undefined || form || minimize === "products") return [];
  return [`D${n}`, `D${n}t`, `F${n}`, `F${n}t`].flatMap((name, routine) => {
    const row = formRecords().find((record) => record["name"] === name);
    return Object.entries(FORM_CREDITS).flatMap(([source, credit]) => {
      const [adds, muls] = [row?.[`${source}Adds`], row?.[`${source}Muls`]];
      if (!adds) return [];
      return { adds: Number(adds), muls: Number(muls), credit, routine, comparable: name };
    });
  });
}

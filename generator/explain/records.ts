import { parse } from "csv-parse/sync";
import { lazy } from "../arrays.ts";
import type { Counts } from "../graph/count.ts";
import { packagedText } from "../host/index.ts";

/** Operation counts that others have published, or that their generators gave. */
export interface PublishedRecord extends Counts {
  /** A kind, or "irfft" for the unscaled inverse of `rfft`. `cyclic` counts the Apply function. */
  readonly kind: string;
  readonly n: number;
  readonly source: string;
  readonly tier: "required" | "stretch";
}

/** The rows of spec/records.csv, in its order. */
export const publishedRecords: () => PublishedRecord[] = lazy(() =>
  parse<PublishedRecord>(packagedText("spec/records.csv"), { columns: true, cast: true }),
);

const CREDITS: Readonly<Record<string, string>> = {
  genfft: "FFTW's genfft",
  "genfft-newsplit": "FFTW's genfft, rescaled split radix",
  "selesnick-burrus": "Selesnick and Burrus",
  "burrus-pfa": "Burrus, prime-factor",
  "burrus-wfta": "Burrus, nested Winograd",
  "burrus-prime": "Burrus, prime length",
  "burrus-winograd": "Burrus, Winograd's module",
};

export function creditOf({ source }: PublishedRecord): string {
  return CREDITS[source] ?? source;
}

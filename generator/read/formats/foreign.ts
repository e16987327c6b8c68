import { refuse } from "../source.ts";

const SAVE_NPY = "Save one array with numpy.save";

/** Binary formats that are not read: the signature, the name, and what to do instead. */
const FOREIGN: readonly (readonly [RegExp, string, string])[] = [
  [/^PK\p{Cc}{2}/u, "a ZIP archive (.npz, .xlsx, .ods or .pt)", `${SAVE_NPY}, or a sheet as CSV`],
  [/^MATLAB \d\.\d MAT-file|^Octave-1-[LB]/, "a MAT-file", "Use save -ascii -double"],
  [/^\x89HDF/, "an HDF5 file", SAVE_NPY],
  [/^\x80\p{Cc}/u, "a Python pickle", SAVE_NPY],
  [/^\xd0\xcf\p{Cc}\xe0/u, "an Excel workbook", "Save the sheet as CSV"],
  [/^\p{Cc}\x8b/u, "a gzip archive", "Unpack it"],
  [
    /^(?:fLaC|OggS|ID3\p{Cc}|FORM.{4}AIF|caff\0|RF64|riff\.)/su,
    "audio, but not plain WAV",
    "Convert it",
  ],
];

/** Refuses by name what is known and not read. `start` is the first bytes, as Latin-1. */
export function refuseForeign(path: string, start: string): void {
  const [, name, remedy] = FOREIGN.find(([signature]) => signature.test(start)) ?? [];
  if (name) refuse(`this is ${name}, which is not read. ${remedy}`);
  const isText = /^[\s -~]*$/.test(start);
  if (!isText && /\.(?:pcm|raw|bin|dbl|f32|f64)$/i.test(path)) {
    refuse("raw samples do not say their type or byte order. Save them as WAV, .npy or text");
  }
  const [, claimed] = /\.(wav|npy)$/i.exec(path) ?? [];
  if (claimed && !(isText && /\d/.test(start))) {
    refuse(`this does not start as a .${claimed} file does`);
  }
}

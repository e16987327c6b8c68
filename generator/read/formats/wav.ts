import { Complex } from "../../algebra/complex.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { grouped, quoted } from "../../messages.ts";
import { scalarOf } from "../entry.ts";
import { checkSize } from "../grid.ts";
import type { BinaryFormat } from "../number-file.ts";
import { refuse } from "../source.ts";
import { latin1 } from "../text.ts";

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
/** The end of the GUIDs whose first two bytes are a plain format tag. */
const GUID_TAIL = 0x800000aa00389b71n;
const HUGE = 0x7fff0000;

/** An impulse response. Whole samples are scaled so that full scale is 1. */
export const wav: BinaryFormat = {
  name: "WAV",
  signature: /^RIF[FX].{4}WAVE/s,
  read(file, bytes) {
    if (latin1(bytes, 0, 4) === "RIFX") refuse("big-endian WAV is not read");
    const [format, data] = [chunkOf(bytes, "fmt "), chunkOf(bytes, "data")];
    if (format.byteLength < 16) refuse("the format chunk is too short");
    const [channels, frame] = [format.getUint16(2, true), format.getUint16(12, true)];
    const [tag, bits] = [tagOf(format), format.getUint16(14, true)];
    const width = Math.ceil(bits / 8);
    const sample = samplerOf(tag, width, data);
    const found = `${bits}-bit samples in encoding ${tag} are not read`;
    if (!sample) refuse(`${found}. Save them as PCM of 8 to 32 bits, or as floats`);
    if (channels === 0 || frame !== channels * width || data.byteLength % frame !== 0) {
      refuse("the header's channels and sample size do not fit the data");
    }
    const sides = channels === 2 && /^(?:left|right)$/.test(file.part ?? "") && ["left", "right"];
    const parts = times(channels, (k) => ({ name: sides ? sides[k]! : String(k + 1), k }));
    const { k } = file.pick(parts, "channel");
    const length = data.byteLength / frame;
    checkSize(1, length, file.holds);
    file.layout = "list";
    const scalar = tag === PCM ? Scalar.ofDouble : scalarOf;
    const entry = (j: number): Complex => new Complex(scalar(sample(j * frame + k * width)));
    return [times(length, entry)];
  },
};

function chunkOf(bytes: Uint8Array, name: string): DataView {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A writer to a pipe cannot go back to fill in the sizes. It leaves them huge, or empty.
  const isStreamed = view.getUint32(4, true) >= HUGE || view.getUint32(4, true) <= 36;
  for (let at = 20; at <= bytes.length;) {
    const [id, claim] = [latin1(bytes, at - 8, at - 4), view.getUint32(at - 4, true)];
    const isOpen = claim === 2 ** 32 - 1 || (isStreamed && (claim >= HUGE || claim === 0));
    const size = id === "data" && isOpen ? bytes.length - at : claim;
    if (size > bytes.length - at) {
      const claim = `the ${quoted(id)} chunk claims ${grouped(size)} bytes`;
      refuse(`${claim}, but the file holds only ${grouped(bytes.length - at)} more`);
    }
    if (id === name) return new DataView(bytes.buffer, bytes.byteOffset + at, size);
    // Chunks are padded to an even length.
    at += size + (size % 2) + 8;
  }
  refuse(`the ${quoted(name)} chunk is missing`);
}

function tagOf(format: DataView): number {
  const tag = format.getUint16(0, true);
  const wraps = tag === EXTENSIBLE && format.byteLength >= 40;
  return wraps && format.getBigUint64(32) === GUID_TAIL ? format.getUint16(24, true) : tag;
}

function samplerOf(
  tag: number,
  width: number,
  data: DataView,
): ((at: number) => number) | undefined {
  if (tag === FLOAT && width === 4) return (at) => data.getFloat32(at, true);
  if (tag === FLOAT && width === 8) return (at) => data.getFloat64(at, true);
  if (tag !== PCM || width < 1 || width > 4) return undefined;
  // Only 8-bit samples are unsigned.
  if (width === 1) return (at) => (data.getUint8(at) - 128) / 128;
  const low = (at: number): number => (width === 3 ? data.getUint8(at) : data.getUint16(at, true));
  return (at) =>
    (data.getInt16(at + width - 2, true) + (width > 2 ? low(at) / 256 ** (width - 2) : 0)) /
    2 ** 15;
}

import { generateModule } from "../../generator/generate.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { orderOf } from "../../generator/request/order.ts";
import { ROOT } from "../workflow/support.ts";

/** Between them: every kind, table rule, way of passing arrays, and part of a vector. */
export const SCALAR = [
  "fft 1",
  "fft 8 --type f32 --fma",
  "fft 6 --layout split --strided",
  "fft 1000 --type f32",
  "rfft 130 --strided",
  "twiddle 3",
  "dht 100",
  "dct2 4 --scaled --type f32",
  "dst4 6x12",
  "mdct 100 --window vorbis",
  "fft 257",
  "gdft 70 --alpha i",
  "czt 80 --w 0.999*exp(-i/20) --a 1.01",
  "frft 3 --alpha 0.3",
  "conv 70 --prepared",
  "cyclic 3 --complex --prepared --layout split",
  "negacyclic 4 --square",
  "weighted 3 --alpha 2",
  "ntt 128 --modulus 12289",
  "ntt --preset ml-kem --type u16",
  "ntt 8 --modulus 2^64-2^32+1 --type u64",
  "cyclic 8 --modulus 4294967294 --type u32",
  "bilinear 3",
  "matrix spec/fixtures/matrices/commas.csv",
  "form spec/forms/2.json",
  "fir 5 --type f32",
  "fir --taps 0.25,0.5,0.25",
];

export const VECTOR = [
  "fft 1024 --type f32 --target avx512 --fma",
  "fft 47 --target avx2",
  "fft 60 --type f32 --target avx512",
  "fft 90 --type f32 --target avx2 --layout split --strided",
  "rfft 100 --type f32 --target avx512",
  "rfft 42 --target sse2",
  "conv 37 --filter-length 19 --type f32 --target sse2",
  "correlate 10x12 --filter-length 3x3 --boundary symm --target avx2",
  "cyclic 200 --prepared --target avx2",
  "dct2 50 --type f32 --target avx2",
  "ntt 64 --modulus 2013265921 --type u32 --target avx2",
  "ntt 256 --modulus 2^64-2^32+1 --type u64 --target avx512",
  "negacyclic 256 --modulus 65521 --type u16 --target sse2",
  "conv 6x20 --filter-length 3x3 --mode same --pixels u8 --type f32 --target avx2",
  "fir 70 --target avx512",
  "fir 700 --type f32 --target sse2",
];

export const NEON = [
  "fft 360 --type f32 --target neon --fma",
  "rfft 62 --target neon",
  "ntt --preset ml-kem --type u16 --target neon",
  "fir 40 --type f32 --target neon",
];

export const X86 = [
  "fft 80 --type f32 --target x86 --fma",
  "conv 20 --filter-length 9 --prepared --target x86",
  "dct2 4 --scaled --batch --type f32 --target x86",
  "fir 9 --type f32 --target x86",
  "ntt 32 --modulus 2^50-2^14+1 --type u64 --target x86",
];

const made = new Map();

/** The order for a command line and its files, under a name that no other request has. */
export function generated(request, lang = "c") {
  const make = async () => {
    const name = /--name/.test(request) ? "" : ` --name k${made.size}`;
    const [parsed] = parseCommand(`gen ${request} --lang ${lang} --effort 0${name}`);
    const order = orderOf(parsed, ROOT);
    const { files } = await generateModule([order]);
    return { ...order, files, text: files.get(order.fileName) };
  };
  if (!made.has(request + lang)) made.set(request + lang, make());
  return made.get(request + lang);
}

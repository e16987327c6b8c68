/** A usual job, as a command and the text of its files. */
export interface Start {
  readonly title: string;
  readonly command: string;
  readonly files?: Readonly<Record<string, string>>;
}

/** At a quarter of the Nyquist frequency: 31 taps of sinc under a Hamming window. */
const LOW_PASS = [
  -0.0012, -0.00205, -0.00208, 0, 0.00476, 0.0099, 0.00998, 0, -0.01896, -0.03629, -0.03476, 0,
  0.06863, 0.15327, 0.22346, 0.25072, 0.22346, 0.15327, 0.06863, 0, -0.03476, -0.03629, -0.01896, 0,
  0.00998, 0.0099, 0.00476, 0, -0.00208, -0.00205, -0.0012,
];

/** The core transform of H.264. */
const H264 = `1  1  1  1
2  1 -1 -2
1 -1 -1  1
1 -2  2 -1
`;

/** The page opens on the first. */
export const STARTS: readonly Start[] = [
  { title: "D3", command: "bilinear 3" },
  { title: "Additions or multiplications", command: "cyclic 5 --prepared" },
  {
    title: "A spectrum for a web page",
    command: "rfft 1024 --window hann --type f32 --target wasm --lang js",
  },
  {
    title: "A filter for a microcontroller",
    command:
      "fir --taps lowpass.txt --block 32 --type q15 --target cortex-m4 --lang c --name lowpass",
    files: { "lowpass.txt": `${LOW_PASS.join("\n")}\n` },
  },
  {
    title: "An image blur",
    command:
      "conv 480x640 --taps blur.txt --mode same --boundary mirror --pixels u8 --channels 4 --type f32 --target wasm --lang js --name blur",
    files: { "blur.txt": "1/16 2/16 1/16\n2/16 4/16 2/16\n1/16 2/16 1/16\n" },
  },
  { title: "ML-KEM", command: "ntt --preset ml-kem --type u16 --lang c" },
  { title: "Your own matrix", command: "matrix transform.txt", files: { "transform.txt": H264 } },
];

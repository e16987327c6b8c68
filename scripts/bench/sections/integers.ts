// Modular kernels beside @noble/post-quantum's transforms, and beside the obvious loops.
import type { Row } from "../rows.ts";
import { fileOf, generate, runWorker } from "../stadium.ts";
import type { Match } from "../worker/residues.ts";

interface Case extends Omit<Match, "files"> {
  readonly command: string;
  readonly type: string;
}

const GOLDILOCKS = String(2n ** 64n - 2n ** 32n + 1n);

const CASES: readonly Case[] = [
  { command: "ntt 256 --preset ml-kem", type: "u16", peer: "ml-kem", n: 256, modulus: "3329" },
  { command: "ntt 256 --preset ml-dsa", type: "u32", peer: "ml-dsa", n: 256, modulus: "8380417" },
  {
    command: "ntt 4096 --modulus 2013265921",
    type: "u32",
    peer: "imul",
    n: 4096,
    modulus: "2013265921",
  },
  {
    command: "ntt 4096 --modulus 2^64-2^32+1",
    type: "u64",
    peer: "bigint",
    n: 4096,
    modulus: GOLDILOCKS,
  },
  {
    command: "negacyclic 256 --modulus 3329",
    type: "u16",
    peer: "schoolbook",
    n: 256,
    modulus: "3329",
  },
  {
    command: "negacyclic 1024 --modulus 65519",
    type: "u16",
    peer: "schoolbook",
    n: 1024,
    modulus: "65519",
  },
];

const PEERS: Readonly<Record<Match["peer"], string>> = {
  "ml-kem": "noble's ML-KEM",
  "ml-dsa": "noble's ML-DSA",
  imul: "radix 2, `Math.imul`",
  bigint: "radix 2, BigInt",
  schoolbook: "a double loop",
};

function commandsOf({ command, type }: Case): string[] {
  return [command, `${command} --type ${type}`, `${command} --type ${type} --target wasm`];
}

export async function measure(): Promise<Row[]> {
  await generate(CASES.flatMap(commandsOf));
  return CASES.flatMap((each) => {
    const commands = commandsOf(each);
    const [theirs, ...ours] = runWorker("residues", { ...each, files: commands.map(fileOf) });
    return commands.map((request, i): Row => ({
      family: "Modular kernels, JavaScript and wasm",
      request,
      unit: "ns",
      ours: ours[i]!,
      peer: PEERS[each.peer],
      theirs,
    }));
  });
}

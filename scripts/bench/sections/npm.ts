// JavaScript and WebAssembly beside the fastest packages on npm.
import { CONTESTS, taskOf, wayOf, type Contest } from "../contests.ts";
import type { Row } from "../rows.ts";
import { fileOf, generate, race } from "../stadium.ts";

function commandsOf({ command, sizes }: Contest): string[] {
  return sizes.map((n) => command.replaceAll("N", String(n)));
}

export async function measure(): Promise<Row[]> {
  await generate(CONTESTS.flatMap(commandsOf));
  return CONTESTS.flatMap((contest) =>
    commandsOf(contest).map((request): Row => {
      const { title, peer, size } = contest;
      const entry = { by: wayOf(request), file: fileOf(request), size };
      const [ours, theirs] = race(taskOf(request), [entry], peer);
      return { family: title, request, unit: "ns", ours: ours!, peer, theirs };
    }),
  );
}

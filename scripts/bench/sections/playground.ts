// The playground's first kernel, served from this machine, beside the same from the command line.
import { writeFileSync } from "node:fs";
import { buildSite } from "../../../playground/build/site.ts";
import { STARTS } from "../../../playground/page/starts.ts";
import { CHROMIUM, FIREFOX } from "../../browsers.ts";
import { pathOf } from "../../markdown.ts";
import type { Row } from "../rows.ts";
import { runTimed, scratchName } from "../stadium.ts";

export async function measure(): Promise<Row[]> {
  const file = scratchName("playground");
  writeFileSync(file, JSON.stringify(await buildSite()));
  return [CHROMIUM, FIREFOX].flatMap(({ name, path }): Row[] => {
    if (!path) {
      console.error(`The playground is not measured in ${name}, which is not on the PATH.`);
      return [];
    }
    const script = pathOf("scripts/bench/first-kernel.ts");
    const [ours, theirs, bytes] = runTimed(process.execPath, [
      "--import",
      "tsx",
      script,
      name,
      file,
    ]);
    const [family, request] = [
      "The playground's first kernel",
      `${STARTS[0]!.command}, in ${name}`,
    ];
    return [
      {
        family: `${family}: time`,
        request,
        unit: "ns",
        ours: ours!,
        peer: "the command line",
        theirs,
        forScale: true,
      },
      { family: `${family}: download, gzipped`, request, unit: "bytes", ours: bytes! },
    ];
  });
}

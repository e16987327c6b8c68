import { RequestError } from "../../errors.ts";
import { counted, visible } from "../../messages.ts";
import { contentsOf, isWat, pathsOf } from "../../project/contents.ts";
import { checkWritable, renew } from "../../project/files.ts";
import { noteIfUnloadable } from "../../project/loading.ts";
import { carryOut, produce } from "../../project/produce.ts";
import type { Files } from "../../read/text.ts";
import { checkDistinct, orderOf } from "../../request/order.ts";
import { requestsOf } from "../../request/validate.ts";
import { noteTo } from "../io.ts";
import { placeOf } from "../place.ts";
import type { Action } from "../program.ts";
import { writeContents } from "../write.ts";

interface Flags {
  readonly out?: string;
  readonly force?: boolean;
  readonly banner?: string;
  readonly wat?: boolean;
  readonly lang?: string;
}

/** `gen KIND`. */
export function emit(kind: string): Action<Flags> {
  return async (operands, { out, force = false, banner, wat = true, ...options }, io) => {
    const note = noteTo(io);
    // Node reads its arguments as UTF-8, and puts this for each byte that is not.
    if (banner?.includes("\ufffd"))
      throw new RequestError(
        "--banner is not UTF-8, so it would be garbled. Convert it, as with iconv",
      );
    const { folder, fileName, lang } = placeOf(out ?? ".", options.lang);
    const known: Files = new Map();
    const asked = requestsOf(kind, operands, { ...options, lang }).map((request) =>
      orderOf(request, ".", note, known),
    );
    checkDistinct(asked);
    const orders = fileName ? asked.map((order) => ({ ...order, fileName })) : asked;
    const workshop = { destination: { folder, banner }, from: "." };
    noteIfUnloadable(orders, folder, note);

    if (out === undefined) {
      const { files } = await io.working((progress) => carryOut(orders, workshop, progress));
      const code = files.filter(([name]) => !isWat(name));
      io.out(code.map(([, text]) => text).join("\n"));
      if (code.length > 1)
        note(`this is ${code.length} files, end to end. --out writes them apart`);
      if (wat && code.length < files.length) note("the readable .wat is written only with --out");
      return;
    }
    const shelf = { out: folder, wat };
    const paths = pathsOf(orders, shelf);
    checkWritable(paths, force);
    const outputs = await io.working(async (progress) =>
      fileName ? [await carryOut(orders, workshop, progress)] : produce(orders, workshop, progress),
    );
    const changed = await writeContents(contentsOf(outputs, shelf), force, io);
    renew(paths.filter((path) => !changed.includes(path)));
    const written =
      paths.length > 3 ? `${counted(paths.length, "file")} in ${folder}` : paths.join(", ");
    io.err(`Wrote ${visible(written)}\n`);
  };
}

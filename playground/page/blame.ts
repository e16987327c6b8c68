import { wordsOf } from "../../generator/request/shell.ts";
import type { Draft } from "../protocol.ts";
import { flagOf, formOf } from "./draft.ts";

/** The field that a message is about: the first whose flag, or whose quoted value or file, it names. */
export function fieldBlamed(message: string, { kind, operands, options }: Draft): string {
  const form = formOf(kind);
  if (!form) return "kind";
  const literally = (text: string): string => text.replace(/\W/g, "\\$&");
  const signsOf = (value: string): string[] => {
    const file = literally(value.replace(/#.*/, "").slice(0, 100));
    return [`"${literally(value.slice(0, 100))}"`, `^(?:cannot read )?${file}[:,#]`];
  };
  const suspects = [
    ...Object.entries(options).map(([name, value]) => ({
      name,
      signs: [`${literally(flagOf(name))}(?![\\w-])`, ...signsOf(String(value))],
    })),
    { name: "operands", signs: ["\\bsize\\b", ...wordsOf(operands).flatMap(signsOf)] },
    ...form.fields.map(({ name, flag }) => ({ name, signs: [`needs ${flag}(?![\\w-])`] })),
  ];
  const [first] = suspects
    .map(({ name, signs }) => ({ name, at: message.search(new RegExp(signs.join("|"))) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at);
  return first?.name ?? "operands";
}

import type { Job } from "../model/request.ts";
import type { Language } from "./language.ts";

/** Loaded late: TypeScript and Prettier take half a second, which a refusal should not wait for. */
export async function languageOf(job: Job): Promise<Language> {
  if (job.lang === "c") return (await import("./c/index.ts")).cLanguage(job);
  if (job.lang === "matlab") return (await import("./matlab/index.ts")).matlabLanguage(job);
  return (await import("./typescript/index.ts")).typescript;
}

/** A bad request or file. Its message names the cause and the remedy, and the CLI exits 2. */
export class RequestError extends Error {
  override name = "RequestError";
}

/** A kernel that disagrees with its definition. Nothing is written, and the CLI exits 1. */
export class VerificationError extends Error {
  override name = "VerificationError";
}
